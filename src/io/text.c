#include "io/output.h"

#include "io/number.h"
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

void text_add_bytes(Text *text, const char *bytes, size_t count) {
    RESERVE(*text, (size_t)text->count + count + 1);
    memcpy(text->at + text->count, bytes, count);
    text->count += (int)count;
    text->at[text->count] = '\0';
}

void text_add(Text *text, const char *piece) { text_add_bytes(text, piece, strlen(piece)); }

void text_print(Text *text, const char *format, ...) {
    for (long needed = 1;;) {
        RESERVE(*text, text->count + needed);
        va_list arguments;
        va_start(arguments, format);
        int room = text->capacity - text->count;
        int length = vsnprintf(text->at + text->count, (size_t)room, format, arguments);
        va_end(arguments);
        if (length < 0)
            fail(BLB_ERROR_MEMORY, "a text is too long");
        if (length < room) {
            text->count += length;
            return;
        }
        text->at[text->count] = '\0';
        needed = length + 1L;
    }
}

void text_add_number(Text *text, double value) { text_add(text, number_text(value).text); }
