# shellcheck shell=bash
# Runs the steps of scripts/check, some of them side by side, and says how long each took. A step
# that fails ends the script with its status, and stops those that still run.

step_logs=$(mktemp -d)
declare -A step_groups=()

end_steps() {
  local group
  for group in "${step_groups[@]}"; do kill -- "-$group" 2>/dev/null || true; done
  if [[ -s $step_logs/times ]]; then
    printf '%-12s %10s %10s\n' '== Step' 'elapsed s' 'CPU s'
    cat "$step_logs/times"
  fi
  if [[ -n ${current_step-} ]]; then echo "== Failed: $current_step, after $SECONDS s" >&2; fi
  rm -rf "$step_logs"
}
trap end_steps EXIT

# timed NAME COMMAND...: the subshell keeps out the CPU time of other steps that end meanwhile.
timed() (
  started=$SECONDS
  "${@:2}"
  # This prints user and system times, each as 1m2.345s.
  times >"$step_logs/$1.cpu"
  awk -F '[ms] *' -v name="$1" -v elapsed=$((SECONDS - started)) '
    { cpu += 60 * ($1 + $3) + $2 + $4 }
    END { printf "%-12s %10d %10d\n", name, elapsed, cpu }' "$step_logs/$1.cpu" >>"$step_logs/times"
)

announce_step() {
  current_step=$1
  echo "== $1, after $SECONDS s"
}

# step NAME COMMAND...
step() {
  announce_step "$1"
  timed "$@"
  current_step=''
}

# start_step NAME COMMAND...: runs it in the background, in a process group of its own.
start_step() {
  set -m
  timed "$@" >"$step_logs/$1.log" 2>&1 </dev/null &
  set +m
  step_groups[$1]=$!
}

# finish_step NAME: waits for it, and shows its output in one piece.
finish_step() {
  local status=0
  announce_step "$1"
  wait "${step_groups[$1]}" || status=$?
  unset "step_groups[$1]"
  cat "$step_logs/$1.log"
  ((status == 0)) || exit "$status"
  current_step=''
}
