#!/usr/bin/env bash
# Prints the figures of docs/speed.md, in Markdown. It needs Debian, and a machine with nothing else to do.
#
#   bench/run.sh [ratios] [today] [pipeline]      by default all
#
# ratios times `rnglab run` on one core beside its peers: baseline.c, and SPRNG's own tests.
# today times today's generators beside modern.c and beside the first release, which it builds from git.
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

# spec TEST GENERATOR PARAMS writes spec.yaml, and empties the cache.
spec() {
  rm -rf results
  echo "{test: $1, generators: $2, seeds: 12345, params: {$3}}" >spec.yaml
}

build_peers() {
  need gcc libgsl-dev libsprng2-dev libsprng2-doc libgmp-dev
  cp /usr/share/doc/libsprng2-doc/TESTS/*.[ch]* .
  gunzip -qf ./*.gz
  local cc=(gcc -O3 -march=native) sprng=(-w -fcommon -I/usr/include/sprng -I.)
  "${cc[@]}" "${sprng[@]}" -o sprng_walk random_walk.c init_tests.c chisquare.c util.c -lsprng -lgmp -lm
  "${cc[@]}" "${sprng[@]}" -o sprng_wolff wolff.c -lsprng -lgmp -lm
  "${cc[@]}" -Wall -Werror -DHAVE_INLINE -o baseline "$root/bench/baseline.c" -lgsl -lgslcblas -lm
  "${cc[@]}" -Wall -Werror -o modern "$root/bench/modern.c"
}

declare -A cost # nanoseconds of CPU time a unit: by a peer's name, or by level/name
declare -A godebug=(["AVX-512"]="" [AVX2]=cpu.avx512f=off ["plain Go"]=cpu.avx2=off)
levels=()

# best COMMAND... sets cpu to the least of three runs, each with an empty cache.
best() {
  local times=()
  for _ in 1 2 3; do
    rm -rf results
    measure "$@" && times+=("$cpu")
  done
  cpu=$(least "${times[@]}")
}

# peer NAME UNITS COMMAND...
peer() {
  best "${@:3}"
  cost[$1]=$(show %g "$cpu * 1e9 / $2")
}

# ours NAME TEST GENERATOR PARAMS UNITS SAMPLES times a run at each level. A sample has UNITS
# units. PARAMS ends in the parameter that takes SAMPLES, of which plain Go does an eighth.
ours() {
  local level samples
  for level in "${levels[@]}"; do
    samples=$(show %.0f "$6 / (\"$level\" == \"plain Go\" ? 8 : 1)")
    spec "$2" "$3" "$4: $samples"
    GODEBUG=${godebug[$level]} GOMAXPROCS=1 best ./rnglab run spec.yaml --workers 1
    cost[$level/$1]=$(show %g "$cpu * 1e9 / $5 / $samples")
  done
}

# pin keeps this shell on one core, since those of a virtual machine need not be equally fast.
pin() { taskset -cp "$(taskset -cp $$ | grep -oP ': \K\d+')" "$BASHPID" >/dev/null; }

# heading COLUMNS... starts a table that has those, and one for each level.
heading() {
  printf '| %s ' "$@" "${levels[@]}" && echo '|'
  printf -- '|---%.0s' "$@" && printf -- '|--:%.0s' "${levels[@]}" && echo '|'
}

# row WORK FORMAT OVER UNDER prints one cost over another at each level. @ stands for the level.
row() {
  local level
  printf '| %s |' "$1"
  for level in "${levels[@]}"; do
    show " $2 |" "${cost[${3/@/$level/}]} / ${cost[${4/@/$level/}]}"
  done
  echo
}

ratios() {
  build_peers
  pin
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

  heading "On R250"
  ours nblock nblock R250 "length: 1000, samples" 1000 2e7
  row "nblock, length 1000: ns a number" %.3f @nblock one
  row "… speed over the baseline's" %.0f "baseline nblock" @nblock
  row "… over the ceiling's" %.2f ceiling @nblock
  ours walk walk R250 "length: 1000, samples" 1000 1e8
  row "walk, length 1000: ns a number" %.3f @walk one
  row "… speed over the baseline's" %.0f "baseline walk" @walk
  row "… over SPRNG's" %.0f "SPRNG walk" @walk
  ours cluster cluster R250 "size: 200, samples" 31 2500
  row "cluster, L = 200, 31 bits: speed a bit over the baseline's" %.1f "baseline cluster" @cluster
  ours wolff wolff R250 "size: 16, warmup: 100, samples" 1 2e6
  row "wolff, L = 16, with τ: speed over the baseline's" %.1f "baseline wolff" @wolff
  row "… over SPRNG's" %.1f "SPRNG wolff" @wolff
  ours condition condition R250 "rows: 10, samples: 1000, repeats" 1000 15000
  row "condition, polar, 10 rows: speed over the baseline's" %.1f "baseline condition" @condition
}

# duel WORK GOAL TEST GENERATOR PARAMS RIVAL... prints our speed over the rival's at each level.
# They take turns for five rounds, and the best of each counts.
duel() {
  local level theirs ours
  printf '| %s | %s |' "$1" "$2"
  for level in "${levels[@]}"; do
    theirs=() ours=()
    for _ in 1 2 3 4 5; do
      spec "$3" "'$4'" "$5"
      GODEBUG=${godebug[$level]} GOMAXPROCS=1 measure "${@:6}" && theirs+=("$cpu")
      spec "$3" "'$4'" "$5"
      GODEBUG=${godebug[$level]} GOMAXPROCS=1 measure ./rnglab run spec.yaml --workers 1 && ours+=("$cpu")
    done
    show ' %.2f |' "$(least "${theirs[@]}") / $(least "${ours[@]}")"
  done
  echo
}

today() {
  local generator theirs=() ours=() first=(./first run spec.yaml --workers 1)
  build_peers
  mkdir release && git -C "$root" archive 22df677a5802db39e949350f3a08bc6f84b6684a | tar -x -C release
  go build -C release -o "$work/first" ./cmd/rnglab
  pin
  heading "Our speed over C's" Goal
  for generator in MT19937 SplitMix64 Philox; do
    duel "nblock, $generator" 1 nblock $generator "length: 1248, samples: 1e6" ./modern "${generator,,}" 1e6
  done
  for generator in GGL RAN3 RANMAR; do
    duel "walk, $generator, over the baseline on R250" 2.5 walk $generator "length: 1000, samples: 4e5" ./baseline walk 1000 4e5
  done
  echo
  heading "Our speed over the first release's" Goal
  for generator in ChaCha8 MT19937-64 PCG32 drand48 java-random go-rand glibc-random MRG32k3a; do
    duel "nblock, $generator" 3 nblock $generator "length: 1248, samples: 4e5" "${first[@]}"
  done
  duel "nblock, RANLUX3" 3 nblock RANLUX3 "length: 1248, samples: 8e4" "${first[@]}"
  for generator in PCG64 "xoshiro256**"; do
    duel "nblock, $generator" "" nblock "$generator" "length: 1248, samples: 4e5" "${first[@]}"
  done
  duel "walk, MT19937" "" walk MT19937 "length: 1000, samples: 4e5" "${first[@]}"
  duel "dtuple, 64 bits" 2 dtuple SplitMix64 "repeats: 2000" "${first[@]}"
  duel "cluster, 64 bits" 2 cluster SplitMix64 "samples: 300" "${first[@]}"
  duel "hull, R250" 2 hull R250 "samples: 6000" "${first[@]}"
  for _ in 1 2 3; do
    rm -rf results
    measure ./first test ChaCha8 --workers 1 && theirs+=("$cpu")
    rm -rf results
    measure ./rnglab test ChaCha8 --workers 1 && ours+=("$cpu")
  done
  echo
  echo "With ${levels[0]}, the standard battery on ChaCha8 takes $(show %.1f "$(least "${ours[@]}")") s of processor time, against $(show %.1f "$(least "${theirs[@]}")") s for the first release's, which lacks the tests of structure."
}

least() { printf '%s\n' "$@" | sort -g | sed -n 1p; }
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
  spec nblock R250 "length: 1000, samples: 5e7"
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
  spec nblock R250 "length: 1000, samples: 5e5"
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

(($#)) || set -- ratios today pipeline
for part; do [[ $part =~ ^(ratios|today|pipeline)$ ]] || fail "usage: bench/run.sh [ratios] [today] [pipeline]"; done
need time
go build -C "$root" -o "$work/rnglab" ./cmd/rnglab
echo "$(sed -n '/^model name/{s/.*: //p;q}' /proc/cpuinfo), $(nproc) cores; $(go env GOVERSION)."
for level in AVX-512 AVX2 "plain Go"; do
  if [[ $(GODEBUG=${godebug[$level]} ./rnglab bench walk R250) == *"with $level kernels"* ]]; then levels+=("$level"); fi
done
for part; do
  echo
  case $part in
  ratios) (ratios) ;;
  today) (today) ;;
  pipeline) pipeline ;;
  esac
done
