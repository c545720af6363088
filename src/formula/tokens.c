#include "formula/tokens.h"

#include <string.h>

#define DIGITS "0123456789"

// The first match wins, so "**" must come before "*", and "<=" before "<".
static const struct {
    const char *typed, *plain;
    TokenKind kind;
} operators[] = {
    {"(", "(", TOKEN_OPEN},          {")", ")", TOKEN_CLOSE},
    {"**", "^", TOKEN_ARITHMETIC},   {"^", "^", TOKEN_ARITHMETIC},
    {"*", "*", TOKEN_ARITHMETIC},    {"×", "*", TOKEN_ARITHMETIC},
    {"/", "/", TOKEN_ARITHMETIC},    {"+", "+", TOKEN_ARITHMETIC},
    {"-", "-", TOKEN_ARITHMETIC},    {"\u2212", "-", TOKEN_ARITHMETIC},
    {"–", "-", TOKEN_ARITHMETIC},    {"<=", "<=", TOKEN_COMPARISON},
    {"≤", "<=", TOKEN_COMPARISON},   {">=", ">=", TOKEN_COMPARISON},
    {"≥", ">=", TOKEN_COMPARISON},   {"==", "==", TOKEN_COMPARISON},
    {"!=", "!=", TOKEN_COMPARISON},  {"<", "<", TOKEN_COMPARISON},
    {">", ">", TOKEN_COMPARISON},    {"&&", "&&", TOKEN_CONNECTIVE},
    {"and", "&&", TOKEN_CONNECTIVE}, {"||", "||", TOKEN_CONNECTIVE},
    {"or", "||", TOKEN_CONNECTIVE},  {"?", "?", TOKEN_CONNECTIVE},
    {":", ":", TOKEN_CONNECTIVE},    {",", ",", TOKEN_CONNECTIVE},
};

static size_t number_length(const char *text) {
    size_t length = strspn(text, DIGITS);
    if (text[length] == '.')
        length += 1 + strspn(text + length + 1, DIGITS);
    if (length == 0 || (length == 1 && *text == '.'))
        return 0;
    if (text[length] != 'e' && text[length] != 'E')
        return length;
    const size_t digits_from = length + 1 + (text[length + 1] == '+' || text[length + 1] == '-');
    const size_t digits = strspn(text + digits_from, DIGITS);
    return digits ? digits_from + digits : length;
}

Token token_at(const char *text) {
    text += strspn(text, " \t");
    if (!*text)
        return (Token){TOKEN_END, text, 0, NULL};
    const size_t number = number_length(text);
    if (number)
        return (Token){TOKEN_NUMBER, text, (int)number, NULL};
    const size_t name =
        strspn(text, "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ_" DIGITS);
    for (int i = 0; i < LENGTH(operators); i++) {
        const size_t length = strlen(operators[i].typed);
        if (name <= length && strncmp(text, operators[i].typed, length) == 0)
            return (Token){operators[i].kind, text, (int)length, operators[i].plain};
    }
    if (name)
        return (Token){TOKEN_NAME, text, (int)name, NULL};
    int length = 1;
    while ((text[length] & 0xc0) == 0x80) // the rest of a character in UTF-8
        length++;
    return (Token){TOKEN_STRAY, text, length, NULL};
}
