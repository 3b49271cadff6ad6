# awk -f alike.awk SHOWN FOUND: are two transcripts the same, but for what processors may change?
# Fractions may differ by 0.002 and 2%. Words that nearly tie may change places, so a list may have
# them in any order, and one word in every five may be another. All else must be equal.

function is_fraction(text) { return text ~ /^-?[0-9]+(\.[0-9]+(e[-+][0-9]+)?|e-[0-9]+)$/ }
function is_number(text) { return text ~ /^-?[0-9]+$/ || is_fraction(text) }
function size(x) { return x < 0 ? -x : x }

function alike(one, other,    a, b, count, i, has, words, unmatched) {
    gsub(/[(),]/, " ", one)
    gsub(/[(),]/, " ", other)
    count = split(one, a, " ")
    if (split(other, b, " ") != count) return 0
    for (i = 2; i <= count; i++) has[b[i]]
    for (i = 1; i <= count; i++) {
        if (is_number(a[i]) && is_number(b[i]) && (is_fraction(a[i]) || is_fraction(b[i]))) {
            if (size(a[i] - b[i]) > 0.002 + 0.02 * size(a[i])) return 0
        } else if (i == 1 || is_number(a[i]) || is_number(b[i])) {
            if (a[i] != b[i]) return 0
        } else {
            words++
            unmatched += !(a[i] in has)
        }
    }
    return 5 * unmatched <= words
}

NR == FNR { shown[lines = FNR] = $0; next }
{ found = FNR }
!alike(shown[FNR], $0) { print "line " FNR " shows: " shown[FNR] "\n  but it is: " $0; differs = 1 }
END {
    if (found != lines) print lines " lines are shown, but there are " found + 0
    exit differs || found != lines
}
