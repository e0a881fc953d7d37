// A program that a compiler has rid of its new types takes these for typedefs too.
#ifndef __NEW_TYPE__
#define __NEW_TYPE__ type
#endif

// PSA and PNA give each kind of identifier two types, one for metadata and one for headers,
// and functions that convert between them.
#define __ID_TYPES(NAME, WIDTH, HEADER_WIDTH) \
    typedef bit<WIDTH> NAME##Uint_t; \
    __NEW_TYPE__ NAME##Uint_t NAME##_t; \
    typedef bit<HEADER_WIDTH> NAME##InHeaderUint_t; \
    __NEW_TYPE__ NAME##InHeaderUint_t NAME##InHeader_t;

#define __ID(PREFIX, NAME, WIDTH, HEADER_WIDTH) \
    __ID_TYPES(NAME, WIDTH, HEADER_WIDTH) \
    NAME##_t PREFIX##NAME##_header_to_int(in NAME##InHeader_t x) { \
        return (NAME##_t) (NAME##Uint_t) (NAME##InHeaderUint_t) x; \
    } \
    NAME##InHeader_t PREFIX##NAME##_int_to_header(in NAME##_t x) { \
        return (NAME##InHeader_t) (NAME##InHeaderUint_t) (NAME##Uint_t) x; \
    }

typedef error ParserError_t;
match_kind { range, selector, optional }
