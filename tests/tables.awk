# Writes seeded random tables for tests/import_checks.bats: awk -v cases=N -v dirty=0|1 -f tables.awk
# Case i is the file i.table, and its true cells are in i.cells. Each gets a line on standard
# output: i, the way it lies, and the name of a line that is no count but may stay, or else "-".

# Park and Miller's generator, since each awk has a rand() of its own.
function uniform() { return (state = state * 16807 % 2147483647) / 2147483647 }
function below(limit) { return int(uniform() * limit) }
function pick(words, parts) { return parts[1 + below(split(words, parts, "|"))] }

function poisson(mean, count, left) {
    if (mean > 50) return int(mean + sqrt(6 * mean) * (uniform() + uniform() - 1))
    for (left = uniform(); left > exp(-mean); left *= uniform()) count++
    return count + 0
}

# Sparse or dense, deep or shallow, and sometimes with one word that holds nine tenths.
function draw(scale, rate, depth, i, j, top) {
    n = dirty ? 8 + below(20) : 2 + below(25)
    p = dirty ? 4 + below(8) : 2 + below(12)
    scale = dirty ? pick("10|100|3000") : pick("0.3|1|5|100|3000")
    top = below(4) ? 0 : pick("1|" p)
    split("year total all length index sum unknown id age oak elm ash fir yew", english, " ")
    first_word = below(2) ? below(14) : -1
    for (j = 1; j <= p; j++) {
        rate[j] = j == top ? 9 * p * scale : scale * (0.1 + 2 * uniform())
        word[j] = first_word < 0 || dirty || scale > 5 || top ? "w" j : english[1 + (first_word + j) % 14]
    }
    for (i = 1; i <= n; i++) {
        depth = 0.3 + 2 * uniform()
        row_sum[i] = 0
        for (j = 1; j <= p; j++) {
            cell[i, j] = poisson(depth * rate[j] * (j == top ? 1 : 2 * uniform())) + (i + j == 2)
            row_sum[i] += cell[i, j]
            if (cell[i, j]) print "d" i ":" word[j] ":" cell[i, j] >(c ".cells")
        }
    }
    close(c ".cells")
}

function add_column(name, kind, i) {
    word[++width] = name
    for (i = 1; i <= n; i++)
        cell[i, width] = kind == "sum" ? row_sum[i] : kind == "year" ? 1995 + below(25) : \
            kind == "id" ? 700000000 + below(99999999) : kind == "text" ? pick("gut|palm") : \
            kind == "mean" ? sprintf("%.2f", row_sum[i] / p) : "NA"
}

function add_extras(kind, i, j) {
    kind = pick("none|sum|sums|mean|year|id|text|na")
    if (kind ~ /sum/) add_column(pick("Total|Summe|合計|n_reads"), "sum")
    if (kind == "sums") add_column("Gesamt", "sum")
    if (kind ~ /mean|text|na/) add_column("extra", kind)
    if (kind ~ /year|id/) add_column(doubted = pick("Jahr|code|Nummer"), kind)
    if (kind !~ /none|sum/ || below(2)) return
    name[++height] = pick("Total|Somme|Всего")
    for (j = 1; j <= width; j++) {
        cell[height, j] = 0
        for (i = 1; i <= n; i++) cell[height, j] += cell[i, j]
    }
}

function text(value) { return quote value quote }

function spelled(value) {
    if (value !~ /^[0-9.]+$/) return value == "NA" ? value : text(value)
    if (value !~ /\./) value = value decimals
    if (delimiter == ";") sub(/\./, ",", value)
    return value
}

function write(file, turned, has_index, row_end, line_end, line, r, k, rows, columns) {
    delimiter = pick(",|;|\t")
    quote = pick("|\"")
    decimals = pick("||.0")
    line_end = pick("\n|\r\n")
    row_end = below(5) ? "" : delimiter
    has_index = dirty && !below(3)
    rows = turned ? width : height
    columns = turned ? height : width
    line = (has_index ? text("") delimiter : "") text(pick("sample|Probe"))
    for (k = 1; k <= columns; k++) line = line delimiter text(turned ? name[k] : word[k])
    printf "%s%s", line, line_end >file
    for (r = 1; r <= rows; r++) {
        line = (has_index ? r - 1 delimiter : "") text(turned ? word[r] : name[r])
        for (k = 1; k <= columns; k++) line = line delimiter spelled(turned ? cell[k, r] : cell[r, k])
        printf "%s%s%s", line, row_end, line_end >file
    }
    close(file)
}

BEGIN {
    state = 20260101 + seed
    for (c = 1; c <= cases; c++) {
        draw()
        height = n
        width = p
        doubted = "-"
        for (d = 1; d <= n; d++) name[d] = "d" d
        if (dirty) add_extras()
        lies = pick("rows|columns")
        write(c ".table", lies == "columns")
        print c, lies, doubted
    }
}
