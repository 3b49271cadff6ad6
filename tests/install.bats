#!/usr/bin/env bats
# Installing, the manual, and completion.
load common

# Builds `source` without the optimiser, for speed. The tests share the objects.
make_source() { make -s -C source -j2 BUILD="$BATS_FILE_TMPDIR/build" CFLAGS=-O0 "$@"; }

# The tools under a prefix, and no others, fit text and an h5ad.
fits_from() {
    PATH=/usr/bin:/bin "$1/bin/tts-fit" -q -k 2 -o run "$TOY"
    same "$(word_sets 4 run/topics.tsv.gz)" 'bond market stock trade|cat dog fur pet'
    grep -c drawCloud run/report.html
    gzip -cd "$FIXTURES/matrices/csr.h5ad.gz" >cells.h5ad
    PATH=/usr/bin:/bin "$1/bin/tts-fit" -q -k 2 -o cells cells.h5ad
    grep -c drawCloud cells/report.html
    ls "$1"/{include/tts.mk,share/tts/samples/sotu.txt.gz,share/bash-completion/completions/tts-fit}
}

install_and_fit() {
    make_source DESTDIR="$PWD/staged root" PREFIX=/opt/tts install
    make_source DESTDIR="$PWD/second" install
    [[ $(find second -name tts-fit) ]]
    make_source DESTDIR="$PWD/second" uninstall
    same "$(find second ! -type d)" ''
    rm -rf source "$BATS_FILE_TMPDIR"/build/{bin,libtts.a}
    fits_from "$PWD/staged root/opt/tts"
    ls 'staged root'/opt/tts/share/man/{man1/tts-fit.1,man5/tts-formats.5,man7/tts.7}
}

# The make that follows this one must notice that the libraries are there.
builds_without_loaded_libraries() {
    local bin=$BATS_FILE_TMPDIR/build/bin again='\) and run make again'
    # shellcheck disable=SC2016
    stand_in pkg-config 'case $* in *hdf5* | *archive* | *jansson* | *expat* | *icu*) exit 1 ;; esac; exec pkg-config "$@"'
    make_source PKG_CONFIG="$PWD/stages/pkg-config" "$bin"/tts-{count,import}
    same_output "$("$bin/tts-count" -q "$TOY" | cells)" "$(tts-count -q "$TOY" | cells)"
    refuses "libhdf5-dev$again" "$bin/tts-import" "$FIXTURES/matrices/csr.h5ad.gz"
    refuses "libjansson-dev$again" "$bin/tts-import" "$FIXTURES/matrices/json.biom"
    refuses "libarchive-dev$again" "$bin/tts-count" <(xz <"$TOY")
    refuses "libjansson-dev$again" "$bin/tts-count" --column text <<<'{"text": "cat dog"}'
    refuses "libicu-dev$again" "$bin/tts-count" --raw <<<'我们今天在北京学习中文'
}

@test 'installed from the tarball, with the source deleted, tts-fit runs' {
    make -s -C "$PROJECT" BUILD="$PWD" dist
    mkdir source
    tar -xzf tts-*.tar.gz -C source --strip-components 1
    builds_without_loaded_libraries
    install_and_fit
}

@test 'installed from a clone, with the source deleted, tts-fit runs' {
    [[ -e $PROJECT/.git ]] || skip 'not a git checkout'
    git clone -q "file://$PROJECT" source
    # A file that is the same as in the tarball is made to look old, so that its object is kept.
    git -C source ls-files | while read -r file; do
        if cmp -s "source/$file" "$PROJECT/$file"; then touch -r "$PROJECT/$file" "source/$file"; fi
    done
    install_and_fit
}

@test 'the Debian package runs, and depends on the loaded libraries but not on MPI or gnuplot' {
    dpkg-query -W dpkg-dev >/dev/null 2>&1 || skip 'not on Debian'
    is_sanitized && skip 'a package is not built with sanitizers'
    mpi=$(if [[ -x $TTS_BUILD/bin/tts-spectral-mpi ]]; then echo 1; fi)
    DPKG_DEB_COMPRESSOR_TYPE=none make -s -C "$PROJECT" -o all BUILD="$TTS_BUILD" MPI="$mpi" PACKAGE_FOLDER="$PWD" deb
    depends=$(dpkg-deb -f tts_*.deb Depends)
    for library in hdf5 archive jansson expat icu arpack; do
        [[ $depends == *lib$library* ]] || complain "no lib$library in $depends"
    done
    [[ $depends != *mpi* && $depends != *gnuplot* ]]
    dpkg-deb -x tts_*.deb root
    fits_from "$PWD/root/usr"
    ls root/usr/share/{man/man1/tts-fit.1.gz,doc/tts/{copyright,changelog.gz}}
    same "$(find root -name '*-mpi*')" ''
    [[ $mpi ]] || return 0
    dpkg-deb -f tts-mpi_*.deb Depends | grep openmpi-bin
    dpkg-deb -x tts-mpi_*.deb root
    ls -L root/usr/{bin/tts-spectral-mpi,share/man/man1/tts-spectral-mpi.1.gz}
}

@test 'every tool has a man page, with every option of its --help' {
    for tool in "$TTS_BUILD"/bin/*; do
        [[ $tool != *-mpi ]] || continue
        options=$("$tool" --help | grep -oE '^ {2,6}(-[a-zA-Z], )?--?[a-zA-Z][a-z0-9-]*' | grep -oE '[^ ]+$')
        for option in $options; do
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
    _tts_complete tts-effect --cr tts-effect
    same "${COMPREPLY[*]}" --cr1
    _tts_complete tts-eval sw tts-eval
    same "${COMPREPLY[*]}" sweep
    for tool in "$TTS_BUILD"/bin/*; do [[ $tool == *-mpi ]] || complete -p "${tool##*/}"; done
}
