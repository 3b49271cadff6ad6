#!/usr/bin/env bats
# Installing, the manual, and completion.
load common

# Builds in `source` without the optimiser, for speed; installs; and deletes the source.
install_and_fit() {
    make -s -C source -j2 CFLAGS=-O0 DESTDIR="$PWD/staged root" PREFIX=/opt/tts install
    make -s -C source DESTDIR="$PWD/second" install
    make -s -C source DESTDIR="$PWD/second" uninstall
    same "$(find second ! -type d)" ''
    rm -rf source
    prefix="$PWD/staged root/opt/tts"
    PATH=/usr/bin:/bin "$prefix/bin/tts-fit" -q -k 2 -o run "$TOY"
    same "$(word_sets 4 run/topics.tsv.gz)" 'bond market stock trade|cat dog fur pet'
    grep -c drawCloud run/report.html
    ls "$prefix"/{include/tts.mk,share/man/{man1/tts-fit.1,man5/tts-formats.5,man7/tts.7},share/bash-completion/completions/tts-fit}
}

@test 'installed from the tarball, with the source deleted, tts-fit runs' {
    make -s -C "$PROJECT" BUILD="$PWD" dist
    mkdir source
    tar -xzf tts-*.tar.gz -C source --strip-components 1
    install_and_fit
}

@test 'installed from a clone, with the source deleted, tts-fit runs' {
    [[ -e $PROJECT/.git ]] || skip 'not a git checkout'
    git clone -q "file://$PROJECT" source
    install_and_fit
}

@test 'every tool has a man page, with every option of its --help' {
    for tool in "$TTS_BUILD"/bin/*; do
        [[ $tool != *-mpi ]] || continue
        for option in $("$tool" --help | grep -oE '^ {2,6}(-[a-zA-Z], )?--?[a-zA-Z][a-z-]*' | grep -oE '[^ ]+$'); do
            grep -qE -- "^\.It .*Fl ${option#-}( |$)" "$PROJECT/man/${tool##*/}.1" "$PROJECT/man/tts.7" || complain "$option of $tool"
        done
    done
}

@test 'bash completes options and their values' {
    # shellcheck source=scripts/completion.bash
    source "$PROJECT/scripts/completion.bash"
    _tts_complete tts-spectral --d tts-spectral
    same "${COMPREPLY[*]}" '--divisor --doc-weights'
    _tts_complete tts-vertex sv --method
    same "${COMPREPLY[*]}" 'svs svs-sp'
    _tts_complete tts-fit --kmeans tts-fit
    same "${COMPREPLY[*]}" --kmeans-steps
    _tts_complete tts-fit '' --method
    same "${COMPREPLY[0]} ${COMPREPLY[-1]}" 'sp wls'
    for tool in "$TTS_BUILD"/bin/*; do [[ $tool == *-mpi ]] || complete -p "${tool##*/}"; done
}
