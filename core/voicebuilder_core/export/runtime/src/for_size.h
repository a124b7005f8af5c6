/* Reading text takes a small share of the time and most of the code. So a file that includes
 * this is built for size, whatever the rest is built for. */
#if defined(__GNUC__) && !defined(__clang__) && defined(__OPTIMIZE__)
#pragma GCC optimize("Os")
#endif
