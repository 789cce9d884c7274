/* UTF-8, which every name is in once it has been read. */
#ifndef IO_UNICODE_H
#define IO_UNICODE_H

#include <stdbool.h>
#include <stdint.h>

enum { UTF8_LONGEST = 4 };

/* Returns the length of the first character, or 0 if it is malformed. */
int utf8_decode(const char *text, uint32_t *code);
int utf8_encode(uint32_t code, char *bytes); /* returns the length */
bool utf8_is_valid(const char *text);

/* What readers take a character for: typographic blanks and the minus sign become ASCII, invisible marks 0. */
uint32_t plain_character(uint32_t code);
uint32_t from_windows_1252(unsigned char byte);

#endif
