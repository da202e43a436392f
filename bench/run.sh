#!/usr/bin/env bash
# Prints the tables of docs/speed.md, in Markdown. It needs Debian, and a machine with nothing else to do.
#
#   bench/run.sh [ratios] [pipeline]      by default both
#
# ratios times `rnglab run` on one core beside its peers: baseline.c, and SPRNG's own tests.
# pipeline times two workers against one, a rerun from the cache, and very many tiny runs.
set -euo pipefail
shopt -s inherit_errexit
export LC_ALL=C
root=$(dirname "$(dirname "$(realpath "$0")")")
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

fail() { echo "bench/run.sh: $*" >&2 && exit 2; }
need() { dpkg -s "$@" >/dev/null 2>&1 || fail "first run: apt-get install $*"; }

# show FORMAT EXPRESSION prints the value of some arithmetic.
show() { awk -v format="$1" "BEGIN { printf format, $2 }"; }

# measure COMMAND... sets wall and cpu, in seconds, and megabytes, its peak memory.
measure() {
  /usr/bin/time -o usage -f '%e %U %S %M' "$@" >log 2>&1 || { cat log >&2 && fail "$* failed"; }
  local user system kilobytes
  read -r wall user system kilobytes <usage
  cpu=$(show %g "$user + $system")
  megabytes=$((kilobytes / 1024))
}

# spec TEST GENERATOR K PARAMS writes spec.yaml, and empties the cache.
spec() {
  rm -rf results
  echo "{test: $1, generators: $2, k: $3, seeds: 12345, params: {$4}}" >spec.yaml
}

build_peers() {
  need gcc libgsl-dev libsprng2-dev libsprng2-doc libgmp-dev
  cp /usr/share/doc/libsprng2-doc/TESTS/*.[ch]* .
  gunzip -qf ./*.gz
  local cc=(gcc -O3 -march=native) sprng=(-w -fcommon -I/usr/include/sprng -I.)
  "${cc[@]}" "${sprng[@]}" -o sprng_walk random_walk.c init_tests.c chisquare.c util.c -lsprng -lgmp -lm
  "${cc[@]}" "${sprng[@]}" -o sprng_wolff wolff.c -lsprng -lgmp -lm
  "${cc[@]}" -Wall -Werror -DHAVE_INLINE -o baseline "$root/bench/baseline.c" -lgsl -lgslcblas -lm
}

declare -A cost # nanoseconds of CPU time a unit: by a peer's name, or by level/name
declare -A godebug=(["AVX-512"]="" [AVX2]=cpu.avx512f=off ["plain Go"]=cpu.avx2=off)
levels=()

# peer NAME UNITS COMMAND...
peer() {
  measure "${@:3}"
  cost[$1]=$(show %g "$cpu * 1e9 / $2")
}

# ours NAME TEST GENERATOR K PARAMS UNITS SAMPLES times a run at each level. A sample has UNITS
# units. PARAMS ends in the parameter that takes SAMPLES, of which plain Go does an eighth.
ours() {
  local level samples
  for level in "${levels[@]}"; do
    samples=$(show %.0f "$7 / (\"$level\" == \"plain Go\" ? 8 : 1)")
    spec "$2" "$3" "$4" "$5: $samples"
    GODEBUG=${godebug[$level]} GOMAXPROCS=1 measure ./rnglab run spec.yaml --workers 1
    cost[$level/$1]=$(show %g "$cpu * 1e9 / $6 / $samples")
  done
}

# row WORK GOAL FORMAT OVER UNDER prints one cost over another at each level. @ stands for the level.
row() {
  local level
  printf '| %s | %s |' "$1" "$2"
  for level in "${levels[@]}"; do
    show " $3 |" "${cost[${4/@/$level/}]} / ${cost[${5/@/$level/}]}"
  done
  echo
}

# sweep_rows TEST SAMPLES GOAL, where so many samples of R250 take about a second.
sweep_rows() {
  local test=$1 samples=$2 generator name k
  ours "$test" "$test" R250 1 "length: 1000, samples" 1000 "$samples"
  row "$test, R250, length 1000: ns a number" "" %.3f "@$test" one
  row "… speed over the baseline's" "≥ $3" %.0f "baseline $test" "@$test"
  if [[ $test == walk ]]; then
    row "… over SPRNG's" "≥ 400" %.0f "SPRNG walk" @walk
  else
    row "… over the ceiling's" "≥ 1" %.2f ceiling @nblock
  fi
  for generator in GGL RAND RAN3 RANMAR; do
    ours other "$test" $generator 1 "length: 1000, samples" 1000 6e6
    row "$test, $generator: speed over the baseline's" "≥ 8" %.1f "baseline $test" @other
  done
  for generator in R31/1 ZIFF1279/1 R250/3 R250/64; do
    name=${generator%/*} k=${generator#*/}
    ours other "$test" "$name" "$k" "length: 1000, samples" 1000 "$samples"
    row "$test, $name, k = $k: cost a number over R250's" "≤ 2.5" %.2f @other "@$test"
  done
  ours other "$test" R250 1 "length: 32, samples" 32 "$samples * 15"
  row "$test, length 32: cost a number over length 1000's" "≤ 3" %.2f @other "@$test"
  # Apart, the 20 runs would read 19,050 numbers a sample.
  ours other "$test" R250 1 "length: {from: 905, to: 1000, step: 5}, samples" 19050 "$samples / 2"
  row "$test, 20 lengths from 905 to 1000: time over 20 runs'" "≤ 0.2" %.2f @other "@$test"
}

ratios() {
  build_peers
  local level
  # The cores of a virtual machine need not be equally fast, so both sides of a ratio get the same one.
  taskset -cp "$(taskset -cp $$ | grep -oP ': \K\d+')" "$BASHPID" >/dev/null
  for level in AVX-512 AVX2 "plain Go"; do
    if [[ $(GODEBUG=${godebug[$level]} ./rnglab bench walk R250) == *"with $level kernels"* ]]; then levels+=("$level"); fi
  done
  cost[one]=1
  peer "baseline nblock" 3e8 ./baseline nblock 1000 3e5
  peer ceiling 1e10 ./baseline ceiling 1000 1e7
  peer "baseline walk" 4e8 ./baseline walk 1000 4e5
  peer "SPRNG walk" 1e8 ./sprng_walk 1 1 1 1 0 100000 0 1000
  peer "baseline cluster" 2000 ./baseline cluster 200 2000
  peer "baseline wolff" 3e5 ./baseline wolff 16 3e5
  # 101 blocks of 3000 updates. Its exit status means nothing, so look for its results.
  peer "SPRNG wolff" 303000 sh -c './sprng_wolff 1 1 0 16 3000 1 100 | grep -F "  1."'
  peer "baseline condition" 3e6 ./baseline condition 10 3e6

  printf '| Work | Goal |' && printf ' %s |' "${levels[@]}" && echo
  printf '|---|---|' && printf -- '--:|%.0s' "${levels[@]}" && echo
  sweep_rows nblock 2e7 30
  sweep_rows walk 1e8 100
  ours cluster cluster R250 1 "size: 200, samples" 31 2500
  row "cluster, L = 200, 31 bits: speed a bit over the baseline's" "≥ 6" %.1f "baseline cluster" @cluster
  ours wolff wolff R250 1 "size: 16, warmup: 100, samples" 1 2e6
  row "wolff, L = 16, with τ: speed over the baseline's" "≥ 3" %.1f "baseline wolff" @wolff
  row "… over SPRNG's" "≥ 3" %.1f "SPRNG wolff" @wolff
  ours condition condition R250 1 "rows: 10, samples: 1000, repeats" 1000 15000
  row "condition, polar, 10 rows: speed over the baseline's" "≥ 2.5" %.1f "baseline condition" @condition

  printf '\n| Peer | ns | for one |\n|---|--:|---|\n'
  local entry
  for entry in {"baseline nblock",ceiling,"baseline walk","SPRNG walk"}/number "baseline cluster/lattice" \
    {baseline,SPRNG}" wolff/update" "baseline condition/matrix"; do
    printf '| %s | %s | %s |\n' "${entry%/*}" "$(show %g "sprintf(\"%.3g\", ${cost[${entry%/*}]})")" "${entry#*/}"
  done
}

median() { printf '%s\n' "$@" | sort -g | sed -n "$((($# + 1) / 2))p"; }

# tiny COUNT runs so many runs of ten walks each.
tiny() {
  rm -rf results
  echo "{test: walk, generators: R250, seeds: {count: $(($1 / 100))}, params: {samples: 10, length: {from: 1, to: 100}}}" >spec.yaml
  measure ./rnglab run spec.yaml
}

pipeline() {
  local before
  printf '| Work | Goal | Measured |\n|---|---|--:|\n'
  spec nblock R250 1 "length: 1000, samples: 5e7"
  local one=() two=() apart=() run=(./rnglab run spec.yaml --force --workers)
  for _ in 1 2 3 4 5; do
    measure "${run[@]}" 1 && one+=("$wall")
    # What the machine allows: the same work twice, in processes that share nothing.
    measure sh -c "${run[*]} 1 --out a & ${run[*]} 1 --out b; wait" && apart+=("$cpu")
    measure "${run[@]}" 2 && two+=("$wall")
  done
  before=$(median "${one[@]}")
  echo "| one nblock run of 5·10¹⁰ numbers: speed of two workers over one | ≥ 1.8 | $(show %.2f "$before / $(median "${two[@]}")") |"
  echo "| … of two separate processes together, which is what the machine allows | | $(show %.2f "4 * $before / $(median "${apart[@]}")") |"
  echo "| … peak memory of two workers | < 200 MB | $megabytes MB |"
  spec nblock R250 1 "length: 1000, samples: 5e5"
  measure ./rnglab run spec.yaml --workers 2
  echo "| … with a hundredth of the samples | | $megabytes MB |"

  measure ./rnglab run thesis --profile quick --workers 2
  echo "| the quick thesis, two workers | < 120 s | $wall s |"
  measure ./rnglab run thesis --profile quick --workers 2
  echo "| … again from the cache, with its reports | < 3 s | $wall s |"

  tiny 10000
  before=$wall
  tiny 100000
  echo "| 100,000 tiny runs | | $wall s |"
  echo "| … time over that of 10,000 | ≤ 12 | $(show %.1f "$wall / $before") |"
  echo "| … peak memory | < 500 MB | $megabytes MB |"
  echo "| … files written, cache included | | $(find results -type f | wc -l) |"
}

(($#)) || set -- ratios pipeline
for part; do [[ $part == ratios || $part == pipeline ]] || fail "usage: bench/run.sh [ratios] [pipeline]"; done
need time
go build -C "$root" -o "$work/rnglab" ./cmd/rnglab
echo "$(sed -n '/^model name/{s/.*: //p;q}' /proc/cpuinfo), $(nproc) cores; $(go env GOVERSION)."
for part; do
  echo
  case $part in
  ratios) (ratios) ;;
  pipeline) pipeline ;;
  esac
done
