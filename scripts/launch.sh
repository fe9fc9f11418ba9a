# Sourced by the launchers, with $root set.
shopt -s extglob

# Builds a jar if it is missing or stale. Usage: build JAR MODULE "MODULES IT IS BUILT FROM" MAVEN FLAGS...
build() {
  local jar=$root/$1 module=$2 modules=$3 inputs=("$root/pom.xml") name log
  shift 3
  for name in $modules; do
    inputs+=("$root/$name/pom.xml" "$root/$name/src/main")
  done
  if [[ ! -f $jar || -n $(find "${inputs[@]}" -newer "$jar" -print -quit) ]]; then
    echo "zfp4j: building ${jar#"$root"/} ..." >&2
    # Standard input and output may be the data of a pipeline, so Maven gets neither.
    if ! log=$(cd "$root" && mvn -B -q -Dquick -Dmaven.test.skip -pl "$module" -am "$@" package 2>&1 </dev/null); then
      echo "$log" >&2
      echo "zfp4j: the build failed; it needs JDK 17 or newer, and Maven" >&2
      exit 1
    fi
    touch "$jar"
  fi
}

# Makes the JVM start sooner, for a job that only converts files. Usage: start_quickly JAR
start_quickly() {
  local jar=$root/$1 java=${JAVA_HOME:+$JAVA_HOME/bin/}java archive
  # These would clash with a collector of the user's choice, or with the vector module.
  [[ ${JAVA_OPTS:-}${JAVA_TOOL_OPTIONS:-}${JDK_JAVA_OPTIONS:-} != *@(GC|-modules|Share)* ]] || return 0
  # The codec's loops are long and its calls few, so they would otherwise be compiled late.
  quick=(-XX:+UseSerialGC -XX:-UsePerfData -XX:Tier3MinInvocationThreshold=2 -XX:Tier4MinInvocationThreshold=30)

  # The classes that a sample run loads are kept ready, in a file for each JDK. A JVM ignores one that does not suit it.
  archive=$(command -v "$java")
  archive=${jar%.jar}${archive//\//-}.jsa
  if [[ ! $archive -nt $jar && -w ${jar%/*} ]]; then
    head -c $((1 << 22)) /dev/zero >"$archive.$$.raw"
    : >"$archive.$$.zfp"
    "$java" "${quick[@]}" -XX:ArchiveClassesAtExit="$archive.$$" -jar "$jar" -d -3 64 64 128 -r 8 -x omp \
      -i "$archive.$$.raw" -z "$archive.$$.zfp" -o "$archive.$$.out" &>/dev/null </dev/null || true
    rm -f "$archive.$$".{raw,zfp,out}
    [[ -f $archive.$$ ]] || : >"$archive.$$"
    mv -f "$archive.$$" "$archive"
  fi
  [[ ! -s $archive ]] || quick+=(-XX:SharedArchiveFile="$archive" -Xlog:disable -Xshare:auto)
}

# Usage: launch JAR MODULE "MODULES IT IS BUILT FROM" ARGUMENTS...
launch() {
  build "$1" "$2" "$3"
  local quick=()
  # JMH, and the library that reads zstd and LZ4, would otherwise cause warnings.
  ! java_is_at_least 24 || JAVA_OPTS="--sun-misc-unsafe-memory-access=allow ${JAVA_OPTS:-}"
  [[ $2 != cli || ${4:-} != @(-*|compress|decompress|info) ]] || start_quickly "$1"
  # shellcheck disable=SC2086 # JAVA_OPTS holds several words.
  exec "${JAVA_HOME:+$JAVA_HOME/bin/}java" ${quick[@]+"${quick[@]}"} ${JAVA_OPTS:-} -jar "$root/$1" "${@:4}"
}

# Succeeds if the JVM is this version or a later one.
java_is_at_least() {
  local release
  release=$(readlink -f "$(command -v "${JAVA_HOME:+$JAVA_HOME/bin/}java")")
  release=${release%/bin/java}/release
  [[ -f $release && $(<"$release") =~ JAVA_VERSION=\"([0-9]+) ]] && ((BASH_REMATCH[1] >= $1))
}

# Lets the codec use its vector kernel. The JVM then prints a warning, so only jobs that show speed ask.
add_vector_module() {
  if [[ ${JAVA_OPTS:-} != *zfp4j.vectors=off* ]] && java_is_at_least 25; then
    JAVA_OPTS="--add-modules=jdk.incubator.vector ${JAVA_OPTS:-}"
  fi
}
