// error: syntax.include
#include "nowhere.p4"
