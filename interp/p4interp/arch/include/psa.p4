// PSA under the name that its specification uses, with bmv2's widths.
#include <core.p4>
#include "bmv2/psa.p4"
