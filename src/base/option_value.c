#include "base/option_value.h"

#include <ctype.h>
#include <math.h>

#include "base/error.h"
#include "base/number.h"

void text_list_add(TextList *list, const char *item) {
    list->items = reallocate(list->items, list->count + 1, sizeof *list->items);
    list->items[list->count++] = item;
}

static double bounded_number(const Option *option, const char *spelled, const char *value) {
    double number = 0;
    if (option->or_auto && strcmp(value, "auto") == 0)
        return option->automatic;
    const char *kind = option->count ? "a whole number" : "a number";
    bool valid = parse_real(value, strlen(value), &number) && number >= option->least &&
                 (!option->count || (number == floor(number) && number <= (double)MOST_COUNT));
    if (option->most != 0 && (!valid || number > option->most))
        fail_usage("%s wants %s from %.15g to %.15g, not '%s'", spelled, kind, option->least,
                   option->most, value);
    if (!valid)
        fail_usage("%s wants %s of %.15g or more, not '%s'", spelled, kind, option->least, value);
    return number;
}

static uint64_t byte_size(const char *spelled, const char *value) {
    static const char units[] = "KMGT";
    size_t digits = strspn(value, "0123456789.");
    const char *rest = value + digits,
               *unit = *rest ? strchr(units, toupper((unsigned char)*rest)) : NULL;
    if (unit)
        rest += 1 + (rest[1] == 'i');
    rest += *rest == 'B' || *rest == 'b';
    double size = 0;
    if (!*rest && parse_real(value, digits, &size) && unit)
        size = ldexp(size, 10 * (int)(unit - units + 1));
    if (size < 1 || size > (double)MOST_COUNT)
        fail_usage("%s wants a size such as 512M or 4G, not '%s'", spelled, value);
    return (uint64_t)size;
}

// The choice at `position`, which runs to the next bar; NULL past the last.
static const char *nth_choice(const char *choices, int position) {
    for (; choices && position > 0; position--) {
        choices = strchr(choices, '|');
        if (choices)
            choices++;
    }
    return choices;
}

int choice_position(const char *choices, const char *value) {
    const char *choice;
    for (int position = 0; (choice = nth_choice(choices, position)); position++)
        if (strcspn(choice, "|") == strlen(value) && strncmp(choice, value, strlen(value)) == 0)
            return position;
    return -1;
}

static int chosen_position(const Option *option, const char *spelled, const char *value) {
    int position = choice_position(option->argument, value);
    if (position < 0)
        fail_usage("%s wants one of %s, not '%s'", spelled, option->argument, value);
    return position;
}

void option_assign(const Option *option, const char *spelled, const char *value) {
    if (option->count)
        *option->count = (size_t)bounded_number(option, spelled, value);
    else if (option->real)
        *option->real = bounded_number(option, spelled, value);
    else if (option->bytes)
        *option->bytes = byte_size(spelled, value);
    else if (option->choice)
        *option->choice = chosen_position(option, spelled, value);
    else if (option->list)
        text_list_add(option->list, value);
    else
        *option->text = value;
}

void option_describe_default(const Option *option, Buffer *text) {
    const char *choice = option->choice && *option->choice >= 0
                             ? nth_choice(option->argument, *option->choice)
                             : NULL;
    if (option->fallback)
        buffer_format(text, " (default: %s)", option->fallback);
    else if (option->count)
        buffer_format(text, " (default: %zu)", *option->count);
    else if (option->real)
        buffer_format(text, " (default: %g)", *option->real);
    else if (choice)
        buffer_format(text, " (default: %.*s)", (int)strcspn(choice, "|"), choice);
    else if (option->text && *option->text)
        buffer_format(text, " (default: %s)", *option->text);
}
