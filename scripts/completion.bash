# Bash completion for the tts tools. It reads each tool's --help, so it is never out of date.

_tts_complete() {
    local tool=$1 word=$2 previous=$3 help choices
    help=$("$tool" --help 2>/dev/null) || return
    if [[ $word == -* ]]; then
        choices=$(grep -E '^ {2,6}(-|[a-z]+ +-)' <<<"$help" | cut -c1-79 | grep -oE -- '(^| )--?[a-zA-Z][a-z0-9-]*' | sort -u)
    elif [[ $previous =~ ^--[a-z0-9-]+$ ]]; then
        if [[ ${tool##*/} == tts-fit ]]; then # its help only names the options of its stages
            help=$("$tool" --list-options | awk '{ print " " $2, $6 }')
        fi
        choices=$(sed -nE "s/^ +$previous ([a-z0-9-]+(\\|[a-z0-9-]+)+)( .*)?\$/\\1/p" <<<"$help" | tr '|' '\n' | awk '!seen[$0]++')
    elif [[ ${tool##*/} == tts-eval && $previous == "$tool" ]]; then
        choices='l1 resolution stability labels perplexity coherence documents sweep'
    fi
    mapfile -t COMPREPLY < <(compgen -W "${choices-}" -- "$word")
}

complete -o default -F _tts_complete tts-{align,assign,cat,consensus,count,effect,eval,filter,fit,import} \
    tts-{infer,markers,meta,plot,recover,refine,rename,report,scree,simulate,spectral,threshold,top,vertex,vocab}
