# shellcheck shell=bash
# Sourced by the launchers of a checkout, which have set $checkout. Builds the distribution in $home
# if it is missing or older than the sources.

home=${checkout:?}/petnn-jobs/target/petnn
export PETNN_CONF_DIR=${PETNN_CONF_DIR:-$checkout/conf}
# Finds Java and settles the locale, both of which Maven needs too.
# shellcheck source=SCRIPTDIR/../petnn-jobs/src/dist/bin/environment.sh
source "$checkout/petnn-jobs/src/dist/bin/environment.sh"

is_current() {
  # Folders count too: their times change when a source is deleted or renamed.
  [[ -f $home/built && -z $(find "$checkout"/pom.xml "$checkout"/petnn-*/{pom.xml,src/main} \
    "$checkout"/petnn-jobs/src/{assembly,dist} -newer "$home/built" -print -quit) ]]
}

# Holds file descriptor 9 until it is closed. The kernel frees the lock of a process that dies.
lock() {
  if command -v flock > /dev/null; then
    flock 9
  else
    perl -e 'open(my $file, ">&=", 9) or die $!; flock($file, 2) or die $!'
  fi
}

build() {
  local log=$checkout/target/build.log started=$checkout/target/build.started
  if ! command -v mvn > /dev/null; then
    echo "petnn: building needs Maven and JDK 17 or newer. Install them and try again." >&2
    exit 2
  fi
  echo "petnn: building (on first use, and after the sources change)" >&2
  touch "$started"
  if ! MAVEN_OPTS="-XX:TieredStopAtLevel=1 -XX:+UseSerialGC ${MAVEN_OPTS:-}" \
    mvn -B -q -f "$checkout/pom.xml" -DlauncherOnly -Dmaven.test.skip package \
    < /dev/null > "$log" 2>&1; then
    cat "$log" >&2
    echo "petnn: the build failed; Maven's output is above." >&2
    exit 1
  fi
  # Without its class archive petnn only starts more slowly.
  "$home/bin/warm-up" >> "$log" 2>&1 || true
  # The stamp bears the time of the start, so that an edit made during the build is not missed.
  mv "$started" "$home/built"
}

if ! is_current; then
  mkdir -p "$checkout/target"
  {
    lock
    if ! is_current; then build; fi
  } 9> "$checkout/target/build.lock"
fi
