# Bash completion for lamprey.

_lamprey() {
  local word=${COMP_WORDS[COMP_CWORD]} before=${COMP_WORDS[COMP_CWORD - 1]} command=${COMP_WORDS[1]}
  local flags="--help --unify --huet-depth --max-memory --timeout --sandbox --gc-stress --stats"
  local strategy="--strategy --annotations" goals="-q --query --all --max" output="-o --output"
  local formats="text json" words= files=

  case $command in
    run) flags+=" -I $strategy $goals --format --trace --profile" ;;
    check) flags+=" -I $strategy --format" ;;
    compare) flags+=" -I $goals $output --format" formats+=" csv markdown html" ;;
    study) flags+=" --scale $output --format" formats+=" csv markdown html svg" ;;
    reduce) flags+=" --steps $strategy --format" ;;
    disasm) flags+=" -I $strategy $output" ;;
    *) flags+=" -I $strategy --trace --profile --version" ;;
  esac

  case $before in
    --strategy) words=$("$1" run --help | sed -n 's/.*--strategy[^{]*{\([^}]*\)}.*/\1/p' | tr , ' ') ;;
    --annotations) words="on off" ;;
    --unify) words="huet pattern" ;;
    --format) words=$formats ;;
    -q | --query | --max | --max-memory | --timeout | --huet-depth | --scale) ;;
    -o | --output) files='*' ;;
    -I) files=/ ;;
    *)
      if [[ $word == -* ]]; then
        words=$flags
      elif ((COMP_CWORD == 1)); then
        words="run check repl compare study reduce disasm" files='*.mod'
      elif [[ $command == study ]]; then
        words="compiler typeinf hilbert funtrans ski church"
      elif [[ $command != reduce ]]; then
        files='*.mod'
      fi
      ;;
  esac

  mapfile -t COMPREPLY < <(
    compgen -W "$words" -- "$word"
    [[ -z $files ]] || compgen -o plusdirs -f -X "!$files" -- "$word"
  )
}

complete -o filenames -F _lamprey lamprey
