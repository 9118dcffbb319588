# shellcheck shell=bash disable=SC2034
# Sourced by the launchers, which have set $home. Sets $conf, $state and $java (an array: the
# program and its options).

conf=${PETNN_CONF_DIR:-${home:?}/conf}
state=${XDG_CACHE_HOME:-${HOME:-/tmp}/.cache}/petnn
export SPARK_SCALA_VERSION=2.13

# In the C locale of cron and of containers, Java mangles a π in an argument or an é in a path.
if [[ $(locale charmap 2> /dev/null) == ANSI_X3.4-1968 ]]; then export LC_ALL=C.UTF-8; fi

java=("${JAVA_HOME:+$JAVA_HOME/bin/}java")
if ! command -v "${java[0]}" > /dev/null; then
  echo "petnn: cannot find ${java[0]}. Install Java 17 or newer, or set JAVA_HOME to it." >&2
  exit 2
fi
java+=("@$conf/jvm.options" "-Dlog4j2.configurationFile=$conf/log4j2.properties")

# A JVM does not start with two garbage collectors, so the one in jvm.options gives way to the user's.
chosen=" ${PETNN_JAVA_OPTS:-} ${JAVA_TOOL_OPTIONS:-} ${JDK_JAVA_OPTIONS:-} ${_JAVA_OPTIONS:-}"
if [[ $chosen =~ [[:space:]]-XX:\+Use(Serial|G1|Z|Shenandoah|Epsilon)GC ]]; then
  java+=(-XX:-UseParallelGC)
fi

# Not in jvm.options, because other systems refuse the option or warn about it.
if grep -qsE '\[(always|madvise)\]' /sys/kernel/mm/transparent_hugepage/enabled; then
  java+=(-XX:+UseTransparentHugePages)
fi
