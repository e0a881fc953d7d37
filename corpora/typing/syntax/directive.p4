// error: syntax.directive
#if 1
const bit<8> N = 1;
