#!/usr/bin/env bats
# The recipes of tts-export(7), run as the page has them. Each skips where its program is absent.
# shellcheck disable=SC2016 # the dollars are R's
load common

# The code in one subsection of the page.
recipe() {
    awk -v name="$1" '/^\.S[sh]/ { wanted = $2 == name } /^\.Ed/ { code = 0 } code; /^\.Bd/ { code = wanted }' \
        "$PROJECT/man/tts-export.7" | sed 's/\\e/\\/g'
}

# Sets `python` to one that has the module. The first on the PATH may not be the system's.
python_with() {
    for python in python3 /usr/bin/python3; do
        "$python" -c "import importlib.util as u; exit(not u.find_spec('$1'))" 2>/dev/null && return
    done
    skip "no $1"
}

# A run whose words and documents have names that readers tend to lose, and each kind of table.
awkward_run() {
    printf '%s\n' '#tag' 'c#' NA null nan 007 TRUE -x @me =1 'a\b' '\t' '\x22' '\-y' 'say"hi' "it's" café >words
    {
        printf 'id\ttext\n'
        printf '%s\t%s\n' NA "$(paste -sd ' ' words)" '#2' '#tag #tag NA NA null' 003 '' -4 '-x -x @me a\b a\b' null 'NA null c#'
    } >docs.tsv
    printf '%s\n' sample,site -4,NA 003,null NA,null '#2,@home' null,@home absent,null >samples.csv
    reading=(-q --column text --id-column id --quote none docs.tsv)
    tts-fit -k 2 --meta samples.csv -o run "${reading[@]}" >/dev/null
    mkdir tables
    cp run/{topics,weights,cloud}.tsv.gz run/{top,scree,meta}.tsv tables
    tts-vocab "${reading[@]}" -o tables/vocabulary.tsv
    tts-cat -q --to tsv run/counts.gz -o tables/counts.tsv
    tts-cat -q --summary run/counts.gz -o tables/summary.tsv
    tts-top -q --long -n 20 run -o tables/long.tsv
    tts-top -q --documents run -o tables/typical.tsv
    tts-markers -q run -o tables/markers.tsv
    tts-effect -q run --by site -o tables/effect.tsv
    tts-fit -q -k 2,3 -o sweep "$SAMPLES/simulated.tsv" --no-report >/dev/null
    cp sweep/{sweep,alignment}.tsv tables
    for table in tables/*; do echo "$table $(body "$table" | tail -n +2 | wc -l)"; done >sizes
}

@test 'pandas reads every table whole, and joins the weights' {
    python_with pandas
    awkward_run
    recipe pandas >recipe.py
    cat >>recipe.py <<'END'
for path, rows in map(str.split, open("sizes")):
    assert len(read_tts(path)) == int(rows) > 0, path
words = set(open("words", encoding="utf-8").read().split())
for name in "topics.tsv.gz", "vocabulary.tsv", "counts.tsv", "long.tsv":
    assert set(read_tts("tables/" + name).word) == words, name
assert abs(topics.sum() - 1).max() < 1e-3
assert list(weights.index) == ["NA", "#2", "003", "-4", "null"]
assert list(samples.topic1.isna()) == [False, True, False, False, False, True]
assert samples.topic1[0] == weights.topic1["-4"]
assert set(read_tts("tables/effect.tsv").level) == {"null", "@home"}
assert set(read_tts("tables/meta.tsv").site.dropna()) == {"null", "@home"}
assert unescape(r"a\tb\nc\rd") == "a\tb\nc\rd"
END
    "$python" recipe.py
}

@test 'R reads every table whole, and joins the weights' {
    command -v Rscript >/dev/null || skip 'no R'
    awkward_run
    recipe R >recipe.R
    cat >>recipe.R <<'END'
sizes <- read.table("sizes")
stopifnot(sapply(sizes$V1, function(path) nrow(read_tts(path))) == sizes$V2)
for (name in c("topics.tsv.gz", "vocabulary.tsv", "counts.tsv", "long.tsv"))
  stopifnot(setequal(read_tts(file.path("tables", name))$word, readLines("words", encoding = "UTF-8")))
stopifnot(
  abs(colSums(read_tts("run/topics.tsv.gz")[-1]) - 1) < 1e-3,
  identical(weights$doc, c("NA", "#2", "003", "-4", "null")),
  identical(is.na(samples$topic1), c(FALSE, TRUE, FALSE, FALSE, FALSE, TRUE)),
  samples$topic1[1] == weights$topic1[4],
  setequal(read_tts("tables/effect.tsv")$level, c("null", "@home")),
  setequal(read_tts("tables/meta.tsv")$site, c("null", "@home", NA)),
  unescape("a\\tb\\nc\\rd") == "a\tb\nc\rd")
END
    Rscript recipe.R
}

@test 'the weights and topics go back into an AnnData, by name' {
    python_with anndata
    "$python" - <<'END'
import anndata, numpy, pandas
counts = numpy.array([[9, 8, 0, 1, 0], [0, 0, 1, 0, 0], [0, 1, 9, 7, 0], [7, 9, 1, 0, 0], [1, 0, 8, 9, 0]], "float32")
genes = pandas.DataFrame({"gene_symbols": list("ABCDE")}, index=[f"ENSG0000000000{i}" for i in range(5)])
anndata.AnnData(counts, pandas.DataFrame(index=["NA", "short", "#3", "-4", "005"]), genes).write_h5ad("cells.h5ad")
END
    tts-fit -q -k 2 --feature-ids --min-length 5 -o run cells.h5ad >/dev/null
    echo sample >samples.csv
    { recipe pandas && recipe AnnData; } >recipe.py
    cat >>recipe.py <<'END'
saved = anndata.read_h5ad("cells-with-topics.h5ad")
assert list(saved.obs.topic1.isna()) == [False, True, False, False, False]
main = saved.obsm["X_topics"][[0, 2, 3, 4]].argmax(axis=1)
assert main[0] == main[2] != main[1] == main[3]
assert saved.varm["topics"][:2, main[0]].sum() > 0.8 and saved.varm["topics"][4].max() < 0.02
END
    "$python" recipe.py
}
