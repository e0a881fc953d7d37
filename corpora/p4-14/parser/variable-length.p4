// The length attribute says how many bytes a header takes.
#include "../prelude.h"

header_type options_t { fields { bytes : 8; kind : 8; rest : *; } length : bytes; max_length : 4; }
header options_t options;
parser start { BEGIN extract(options); return ingress; }
action test() {
    remove_header(options);
}
RUN(test)
control ingress { apply(run_test); }
