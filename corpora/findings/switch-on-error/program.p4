#include <v1model.p4>

action In(standard_metadata_t sm) {
    switch (sm.parser_error) { }
}
