#include "text/tokens/html_tags.h"

#include <ctype.h>
#include <strings.h>

#include "base/names.h"

// These may stand inside a word, as in <b>W</b>ord and CO<sub>2</sub>.
#define WITHIN_WORDS " b i u em strong sub wbr mark font "
// These part two words, but not a phrase.
#define WITHIN_PHRASES " a span sup abbr tt small big ins del s q "

// Elements whose bare name is enough to tell a tag. Those that people also write for a blank to
// fill in, such as <address>, <time> and <input>, need an attribute or an end tag.
static const char ELEMENTS[] = WITHIN_WORDS WITHIN_PHRASES
    "p br hr div li ul ol dl dt dd table tr td th thead tbody tfoot caption col colgroup h1 h2 h3 "
    "h4 h5 h6 html head body title meta script noscript style pre code img blockquote center nav "
    "main article section aside header footer figure figcaption form fieldset iframe svg nobr ";

static const char ATTRIBUTES_WITHOUT_VALUE[] =
    " async checked controls defer disabled hidden multiple noshade nowrap readonly required "
    "selected allowfullscreen itemscope compact border ";

enum { LONGEST_NAME = 63 };

typedef struct {
    char name[LONGEST_NAME + 1]; // in small letters
    const char *end;
    bool closes, is_empty; // as </p> does, and as <br/> is
    bool has_value, has_quoted_value, has_plain_word;
} Tag;

// Each name of the list has a space on either side.
static bool is_listed(const char *list, const char *name) {
    char spaced[LONGEST_NAME + 3] = " ";
    *stpcpy(spaced + 1, name) = ' ';
    return strstr(list, spaced) != NULL;
}

// Returns where the name ends, or NULL if there is none.
static const char *read_name(const char *at, char name[LONGEST_NAME + 1]) {
    size_t length = 0;
    for (; length < LONGEST_NAME && (isalnum((unsigned char)*at) || (*at && strchr("-_:", *at)));
         at++)
        name[length++] = (char)tolower((unsigned char)*at);
    name[length] = '\0';
    return isalpha((unsigned char)*name) ? at : NULL;
}

static const char *read_value(const char *at, Tag *tag) {
    tag->has_value = true;
    if (*at != '"' && *at != '\'')
        return at + strcspn(at, " \t\r\n<>");
    tag->has_quoted_value = true;
    const char *end = at + 1 + strcspn(at + 1, *at == '"' ? "\"\n" : "'\n");
    return *end == *at ? end + 1 : NULL;
}

static const char *read_attribute(const char *at, Tag *tag) {
    char name[LONGEST_NAME + 1];
    if (!(at = read_name(at, name)))
        return NULL;
    if (*skip_gap(at) == '=')
        return read_value(skip_gap(skip_gap(at) + 1), tag);
    tag->has_plain_word |= !is_listed(ATTRIBUTES_WITHOUT_VALUE, name);
    return at;
}

// Whether what follows a "<" has the form of a tag.
static bool read_tag(const char *bracket, Tag *tag) {
    *tag = (Tag){.closes = bracket[1] == '/'};
    for (const char *at = read_name(bracket + 1 + tag->closes, tag->name); at;
         at = read_attribute(at, tag)) {
        at = skip_gap(at);
        tag->is_empty = *at == '/';
        if (at[tag->is_empty] == '>') {
            tag->end = at + tag->is_empty + 1;
            return tag->has_quoted_value || !tag->has_plain_word;
        }
    }
    return false;
}

// What is known of the rest of one document, so that it is not searched again for each tag.
typedef struct {
    const char *end;
    Names closed; // the names of its end tags
    bool has_read_end_tags;
    unsigned unended; // a bit for each of HIDDEN whose end it lacks
} Rest;

static bool has_end_tag(Rest *rest, const Tag *tag) {
    Tag other;
    for (const char *at = tag->end;
         !rest->has_read_end_tags && (at = memmem(at, (size_t)(rest->end - at), "</", 2)); at++)
        if (read_tag(at, &other))
            names_add(&rest->closed, other.name, strlen(other.name));
    rest->has_read_end_tags = true;
    return names_find(&rest->closed, tag->name, strlen(tag->name)) != NO_NAME;
}

static bool is_markup(Rest *rest, const Tag *tag) {
    return tag->closes || tag->is_empty || tag->has_quoted_value ||
           is_listed(ELEMENTS, tag->name) || has_end_tag(rest, tag) ||
           (tag->has_value && is_listed(" input link base area option ", tag->name));
}

static const struct {
    const char *start, *end;
} HIDDEN[] = {{"<!--", "-->"}, {"<script", "</script>"}, {"<style", "</style>"},
              {"<?xml", ">"},  {"<!doctype", ">"},       {"<![cdata[", ""},
              {"<![if", "]>"}, {"<![endif", "]>"}};

static const char *find_end(const char *at, const char *end, const char *mark) {
    size_t length = strlen(mark);
    if (!length)
        return at;
    for (; (at = memchr(at, *mark, (size_t)(end - at))); at++)
        if (strncasecmp(at, mark, length) == 0)
            return at + length;
    return NULL;
}

// If something that is not shown begins at the bracket, returns where it ends; otherwise NULL.
static const char *end_of_hidden(const char *bracket, Rest *rest) {
    for (size_t i = 0; i < COUNT_OF(HIDDEN); i++) {
        if (tolower((unsigned char)bracket[1]) != HIDDEN[i].start[1])
            continue;
        size_t length = strlen(HIDDEN[i].start);
        if (rest->unended >> i & 1 || strncasecmp(bracket, HIDDEN[i].start, length) != 0)
            continue;
        const char *after = bracket + length;
        if (isalpha((unsigned char)after[-1]) && !is_gap(*after) && !strchr(">]", *after))
            continue; // it is a longer name
        const char *end = find_end(after, rest->end, HIDDEN[i].end);
        rest->unended |= (unsigned)!end << i;
        return end;
    }
    return NULL;
}

static const char *replacement_of(const Tag *tag) {
    bool meets_another = tag->closes && *tag->end == '<' && tag->end[1] != '/';
    if (is_listed(WITHIN_WORDS, tag->name))
        return meets_another ? " " : "";
    return is_listed(WITHIN_PHRASES, tag->name) ? " " : ",";
}

size_t drop_tags(Rewrite *text) {
    size_t dropped = 0;
    Rest rest = {.end = text->first};
    for (const char *at = text->first; (at = find_byte(text, at, '<'));) {
        if (at >= rest.end) {
            names_free(&rest.closed);
            rest = (Rest){.end = find_byte(text, at, '\n')};
        }
        Tag tag;
        const char *hidden = end_of_hidden(at, &rest);
        if (!hidden && !(read_tag(at, &tag) && is_markup(&rest, &tag))) {
            at++;
            continue;
        }
        replace_part(text, at, hidden ? hidden : tag.end, hidden ? " " : replacement_of(&tag));
        at = text->copied;
        dropped++;
    }
    names_free(&rest.closed);
    return dropped;
}
