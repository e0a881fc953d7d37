#include <core.p4>

const error K = error.NoError;
