#include "stream/xlsx.h"

#include "base/error.h"
#include "stream/column_names.h"
#include "stream/worksheet.h"

bool is_workbook(const Input *input) {
    const Archive *archive = input_archive(input);
    return archive && archive_is_workbook(archive);
}

static size_t first_with_data(const Workbook *book) {
    for (int hidden = 0; hidden < 2; hidden++)
        for (size_t i = 0; i < book->sheet_count; i++)
            if (book->sheets[i].is_hidden == hidden && worksheet_has_data(book, &book->sheets[i]))
                return i;
    fail("%s is empty: none of its sheets has data", book->name);
}

static const Sheet *choose_sheet(const Workbook *book, const char *asked) {
    size_t count = book->sheet_count;
    Field *names = allocate(count, sizeof *names);
    for (size_t i = 0; i < count; i++)
        names[i] = (Field){book->sheets[i].name, strlen(book->sheets[i].name)};
    Buffer list = {0};
    list_columns(names, count, &list);
    size_t chosen = asked ? find_column(names, count, asked, true) : first_with_data(book);
    if (chosen == SIZE_MAX)
        fail("%s has no sheet '%s', only %s", book->name, asked, list.bytes);
    if (!asked && count > 1)
        note("%s: reading the sheet '%s', the first with data of %s; --sheet picks another",
             book->name, names[chosen].text, list.bytes);
    buffer_free(&list);
    free(names);
    return &book->sheets[chosen];
}

static Input *open_sheet(Input *workbook, const char *asked, bool blanks_errors) {
    if (!is_workbook(workbook))
        fail("%s is not an Excel workbook (xlsx), so it has no sheets", input_name(workbook));
    Workbook book = workbook_read(workbook);
    const Sheet *sheet = choose_sheet(&book, asked);
    Input *csv = worksheet_as_csv(&book, sheet, blanks_errors);
    if (!csv)
        fail("%s: the sheet '%s' is empty", book.name, sheet->name);
    workbook_free(&book);
    input_close(workbook);
    return csv;
}

Input *xlsx_sheet(Input *workbook, const char *sheet) {
    return open_sheet(workbook, sheet, false);
}

Input *xlsx_sheet_of_texts(Input *workbook, const char *sheet) {
    return open_sheet(workbook, sheet, true);
}
