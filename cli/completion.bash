# Bash completion for lamprey. The command itself knows its flags and their values.

_lamprey() {
  local command=$1 word=${COMP_WORDS[COMP_CWORD]} offer
  case $command in
    '~/'*) command=$HOME/${command#*/} ;;
    '$HOME/'*) command=$HOME/${command#*/} ;;
  esac
  [[ $word != = ]] || word=
  mapfile -t offer < <("$command" --complete "${COMP_WORDS[@]:1:COMP_CWORD}" 2>/dev/null)
  mapfile -t COMPREPLY < <(
    ((${#offer[@]} < 2)) || printf '%s\n' "${offer[@]:1}"
    case ${offer[0]-} in
      modules) compgen -o plusdirs -f -X '!*.[mM][oO][dD]' -- "$word"; compgen -f -X '!*.[eE][lL][pP][iI]' -- "$word" ;;
      folders) compgen -d -- "$word" ;;
      files) compgen -f -- "$word" ;;
    esac
  )
}

complete -o filenames -F _lamprey lamprey
