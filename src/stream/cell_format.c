#include "stream/cell_format.h"

#include <ctype.h>
#include <math.h>
#include <time.h>
#include <utf8proc.h>

#include "base/number.h"

enum { ESCAPE_SIZE = 7, DAY = 86400, MOST_DIGITS = 30 };

// The unit that an escape at `text` stands for, or -1.
static int escaped_unit(const char *text) {
    if (strncmp(text, "_x", 2) != 0 || strspn(text + 2, "0123456789abcdefABCDEF") != 4 ||
        text[ESCAPE_SIZE - 1] != '_')
        return -1;
    return (int)strtol(text + 2, NULL, 16);
}

void add_cell_string(const char *text, Buffer *plain) {
    for (const char *mark; (mark = strstr(text, "_x"));) {
        int code = escaped_unit(mark);
        buffer_add(plain, text, (size_t)(mark - text) + (code < 0));
        text = mark + (code < 0 ? 1 : ESCAPE_SIZE);
        if (code < 0)
            continue;
        int low = code >> 10 == 0xd800 >> 10 ? escaped_unit(text) : 0;
        if (low >> 10 == 0xdc00 >> 10) {
            code = 0x10000 + ((code & 0x3ff) << 10) + (low & 0x3ff);
            text += ESCAPE_SIZE;
        }
        code = !code ? ' ' : utf8proc_codepoint_valid(code) ? code : 0xfffd;
        plain->size += (size_t)utf8proc_encode_char(code, (uint8_t *)buffer_room(plain, 4));
    }
    buffer_add_text(plain, text);
}

// ECMA-376 gives these numbers their meanings; those from 27 on are the East Asian and Thai ones.
CellFormat built_in_format(unsigned long number) {
    if ((number >= 18 && number <= 21) || (number >= 45 && number <= 47))
        return (CellFormat){.shows = SHOWS_TIME};
    bool is_date = (number >= 14 && number <= 22) || (number >= 27 && number <= 36) ||
                   (number >= 50 && number <= 58) || (number >= 71 && number <= 81);
    return (CellFormat){.shows = is_date ? SHOWS_DATE : SHOWS_NUMBER};
}

// Letters count only outside quotes, escapes and brackets, except in [h], which is hours elapsed.
CellFormat format_of_code(const char *code) {
    size_t zeros = strspn(code, "0");
    if (!code[zeros] && zeros <= MOST_DIGITS)
        return (CellFormat){SHOWS_NUMBER, (int)zeros};
    bool has_day = false, has_month = false, has_time = false;
    for (const char *at = code; *at && *at != ';'; at += *at != 0) {
        int letter = tolower((unsigned char)*at);
        has_day |= letter == 'd' || letter == 'y';
        has_month |= letter == 'm';
        has_time |= letter == 'h' || letter == 's';
        if (*at == '[')
            has_time |= at[1] != ']' && at[1 + strspn(at + 1, "hmsHMS")] == ']';
        if (*at == '"' || *at == '[')
            at = strchrnul(at + 1, *at == '"' ? '"' : ']');
        else if (*at == '\\' || *at == '_' || *at == '*')
            at++;
    }
    bool is_date = has_day || (has_month && !has_time);
    return (CellFormat){.shows = is_date ? SHOWS_DATE : has_time ? SHOWS_TIME : SHOWS_NUMBER};
}

static void add_time(long long seconds, Buffer *plain) {
    buffer_format(plain, "%02lld:%02lld:%02lld", seconds / 3600, seconds / 60 % 60, seconds % 60);
}

// Day 1 is 1900-01-01, but the days go on as if 1900 had been a leap year.
static void add_date(long long seconds, bool counts_from_1904, Buffer *plain) {
    enum { EPOCH_FROM_1900 = 25569, EPOCH_FROM_1904 = 24107, FALSE_LEAP_DAY = 60 };
    long long day = seconds / DAY;
    day -= counts_from_1904 ? EPOCH_FROM_1904 : EPOCH_FROM_1900 - (day < FALSE_LEAP_DAY);
    struct tm date;
    gmtime_r(&(time_t){day * DAY}, &date);
    buffer_format(plain, "%04d-%02d-%02d", date.tm_year + 1900, date.tm_mon + 1, date.tm_mday);
    if (seconds % DAY) {
        buffer_add_byte(plain, ' ');
        add_time(seconds % DAY, plain);
    }
}

void add_cell_number(const char *text, CellFormat format, bool counts_from_1904, Buffer *plain) {
    enum { YEAR_10000 = 2958466 };
    size_t length = strlen(text);
    double days;
    if (format.shows == SHOWS_NUMBER || !parse_real(text, length, &days) || days < 0 ||
        days >= YEAR_10000) {
        for (int i = (int)length; i && i < format.digits && !text[strspn(text, "0123456789")]; i++)
            buffer_add_byte(plain, '0');
        buffer_add(plain, text, length);
    } else if (format.shows == SHOWS_TIME || (days < 1 && !counts_from_1904)) {
        add_time(llround(days * DAY), plain);
    } else {
        add_date(llround(days * DAY), counts_from_1904, plain);
    }
}
