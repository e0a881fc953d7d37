#include "psa.h"

INGRESS {
 
 apply { if(h.data.isValid()){h.data.a=0; o.drop=false; o.egress_port=(PortId_t)1; o.clone=true; o.clone_session_id=(CloneSessionId_t)5;} }
}
SWITCH;
