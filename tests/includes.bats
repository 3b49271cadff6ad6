#!/usr/bin/env bats
# The check on the direction of includes must see each kind of fault.
load common

# plant FILE HEADER: the file includes the header.
plant() {
    mkdir -p "src/${1%/*}" "src/${2%/*}"
    touch "src/$2"
    echo "#include \"$2\"" >>"src/$1"
}

@test 'includes may point down, but not up or in a circle' {
    plant format/a.c base/b.h
    plant base/b.c base/c.h
    plant estimate/one/a.c estimate/two/b.h
    "$PROJECT/scripts/check-includes" src
    plant base/d.c format/a.h
    exits 1 'base/d.c:1: format/a.h points up' "$PROJECT/scripts/check-includes" src
    plant base/c_mpi.c base/b.h
    exits 1 'a circle: base/b -> base/c -> base/b' "$PROJECT/scripts/check-includes" src
    plant estimate/two/c.c estimate/one/d.h
    exits 1 'a circle: estimate/one/ -> estimate/two/ -> estimate/one/' "$PROJECT/scripts/check-includes" src
}
