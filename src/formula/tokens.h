// Splits the text of a formula into tokens, which point into that text.
#pragma once

#include "base/types.h"

typedef enum {
    TOKEN_END,
    TOKEN_NUMBER,
    TOKEN_NAME,
    TOKEN_OPEN,
    TOKEN_CLOSE,
    TOKEN_ARITHMETIC,
    TOKEN_COMPARISON,
    TOKEN_CONNECTIVE, // && || ? : and the comma
    TOKEN_STRAY,
} TokenKind;

typedef struct {
    TokenKind kind;
    const char *start;
    int length;
    const char *plain; // an operator as muParser spells it, else NULL
} Token;

// The token at `text`, or after the spaces there.
Token token_at(const char *text);

static inline Token token_after(Token token) {
    return token_at(token.start + token.length);
}

static inline bool token_ends_operand(Token token) {
    return token.kind == TOKEN_NUMBER || token.kind == TOKEN_NAME || token.kind == TOKEN_CLOSE;
}
