// The fields of an access log, with re2c's tags. The text ends in a NUL.
#include <stddef.h>
#include <stdint.h>

#define FIELD(start, end) sum = ((sum << 5) | (sum >> 59)) ^ (uint64_t)(end - start)

uint64_t log_re2c(const unsigned char *YYCURSOR) {
    const unsigned char *YYMARKER, *a, *b, *c, *d, *e, *f, *g, *h, *i, *j, *k, *l, *m, *n, *o, *p;
    uint64_t sum = 0;
    /*!stags:re2c format = 'const unsigned char *@@;'; */
    for (;;) {
    /*!re2c
        re2c:define:YYCTYPE = "unsigned char"; re2c:yyfill:enable = 0; re2c:tags = 1;
        word = [^ \n\x00]+;
        text = [^"\n\x00]*;
        @a word @b " " word " " @c word @d " [" @e [^\]\n\x00]+ @f "] \"" @g text @h "\" "
        @i [0-9]{3} @j " " @k word @l " \"" @m text @n "\" \"" @o text @p "\"\n" {
            FIELD(a, b); FIELD(c, d); FIELD(e, f); FIELD(g, h);
            FIELD(i, j); FIELD(k, l); FIELD(m, n); FIELD(o, p);
            continue;
        }
        [^\n\x00]* "\n" { continue; }
        * { return sum; }
    */
    }
}
