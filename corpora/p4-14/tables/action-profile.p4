// A table takes its actions from a profile, and a selector picks among the members of a group.
#include "../prelude.h"

parser start { BEGIN return ingress; }
action set(value) { modify_field(data.d, value); }
field_list flow_list { data.b; }
field_list_calculation flow { input { flow_list; } algorithm : crc16; output_width : 16; }
action_selector by_flow { selection_key : flow; }
action_profile shared { actions { set; } size : 4; dynamic_action_selection : by_flow; }
table indirect { reads { data.a : exact; } action_profile : shared; }
control ingress { apply(indirect); }
