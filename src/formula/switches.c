#include "formula/switches.h"

#include "base/text.h"
#include "formula/tokens.h"

// Returns the bracket, the connective or the end that closes the clause which starts at `token`. In
// an argument, only the bracket or a comma does. `ordered` tells whether the clause itself has one
// of < <= > >=; an equality holds for no length of time, and is left out.
static Token clause_end(Token token, bool is_argument, bool *ordered) {
    *ordered = false;
    for (int depth = 0; token.kind != TOKEN_END; token = token_after(token)) {
        const bool separates = is_argument ? *token.start == ',' : token.kind == TOKEN_CONNECTIVE;
        if (depth == 0 && (separates || token.kind == TOKEN_CLOSE))
            break;
        depth += (token.kind == TOKEN_OPEN) - (token.kind == TOKEN_CLOSE);
        *ordered |= depth == 0 && token.kind == TOKEN_COMPARISON &&
                    (*token.plain == '<' || *token.plain == '>');
    }
    return token;
}

static const char *text_between(Arena *arena, Token first, Token end) {
    return arena_format(arena, "%.*s", (int)(end.start - first.start), first.start);
}

// Of a call of the function `name`, whose arguments start at `first`; NULL if it never jumps.
static const char *switch_of_call(Arena *arena, const char *name, Token first) {
    static const char *const stepwise[] = {"floor", "ceil", "rint", "sign"};
    bool ordered = false;
    const Token end = clause_end(first, true, &ordered);
    for (int k = 0; k < LENGTH(stepwise); k++)
        if (text_same(name, stepwise[k]))
            return arena_format(arena, "%s(%s)", name, text_between(arena, first, end));
    if (!text_same(name, "mod"))
        return NULL;
    const Token second = token_after(end);
    return arena_format(arena, "floor((%s)/(%s))", text_between(arena, first, end),
                        text_between(arena, second, clause_end(second, true, &ordered)));
}

const char **switches_of(Arena *arena, const char *text, int *count) {
    const char **switches = NULL, **kinks = NULL;
    int kink_count = 0;
    *count = 0;
    Token previous = {.kind = TOKEN_OPEN};
    for (Token token = token_at(text); token.kind != TOKEN_END;
         previous = token, token = token_after(token)) {
        bool ordered = false;
        if (previous.kind == TOKEN_OPEN || previous.kind == TOKEN_CONNECTIVE) {
            const Token end = clause_end(token, false, &ordered);
            if (ordered)
                PUSH(arena, switches, *count, text_between(arena, token, end));
        }
        if (previous.kind != TOKEN_NAME || token.kind != TOKEN_OPEN)
            continue;
        const char *name = arena_format(arena, "%.*s", previous.length, previous.start);
        const bool is_kink = text_same(name, "abs");
        const char *found = switch_of_call(arena, is_kink ? "sign" : name, token_after(token));
        if (is_kink)
            PUSH(arena, kinks, kink_count, found);
        else if (found)
            PUSH(arena, switches, *count, found);
    }
    // abs does not jump, but its kink marks the middle of a pulse such as abs(t - 5) < 0.01, which
    // a search could otherwise step over.
    for (int k = 0; *count > 0 && k < kink_count; k++)
        PUSH(arena, switches, *count, kinks[k]);
    return switches;
}
