#!/bin/sh
# Starts Karaf offline and with no port open, installs the feature and the example, and waits for the route's XML.
# Arguments: the versions of Karaf, of this project and of Camel.
set -eu
target=$(pwd)/target
karaf=$target/apache-karaf-$1
version=$2
camel=$3
log=$karaf/data/log/karaf.log

# Plain jars, given OSGi headers as they are installed.
wrapped() {
    for jar in "$target/repository/$(echo "$1" | tr . /)"/$2/*/*.jar; do
        folder=$(dirname "$jar")
        v=$(basename "$folder")
        a=$(basename "$(dirname "$folder")")
        echo "<bundle>wrap:mvn:$1/$a/$v\$Bundle-SymbolicName=$a&amp;Bundle-Version=$v&amp;Export-Package=$1*;version=$v</bundle>"
    done
}


# The feature camel-sql stands in for the one of camel-karaf.
cat > "$target/features.xml" <<XML
<features xmlns="http://karaf.apache.org/xmlns/features/v1.6.0" name="example">
  <repository>mvn:io.sqlxml/camel-sqlxml/$version/xml/features</repository>
  <feature name="camel-sql" version="$camel">
    $(wrapped org.apache.camel 'camel-*')
    $(wrapped org.springframework 'spring-*')
    <bundle>file:$(echo "$target"/repository/org/apache/camel/karaf/camel-core-osgi/*/*.jar)</bundle>
  </feature>
  <feature name="example" version="$version">
    <feature>camel-sqlxml</feature>
    <bundle>file:$(echo "$target"/repository/com/h2database/h2/*/*.jar)</bundle>
    <bundle start-level="90">file:$target/sqlxml-karaf-$version.jar</bundle>
  </feature>
</features>
XML
cat > "$karaf/etc/org.ops4j.pax.url.mvn.cfg" <<CFG
org.ops4j.pax.url.mvn.offline = true
org.ops4j.pax.url.mvn.useFallbackRepositories = false
org.ops4j.pax.url.mvn.localRepository = $karaf/data/repository
org.ops4j.pax.url.mvn.defaultRepositories = file:$karaf/system@id=system, file:$target/repository@id=example
org.ops4j.pax.url.mvn.repositories = file:$target/repository@id=example
CFG
cat > "$karaf/etc/org.apache.karaf.features.cfg" <<CFG
featuresRepositories = mvn:org.apache.karaf.features/framework/$1/xml/features, \\
    mvn:org.apache.karaf.features/standard/$1/xml/features, file:$target/features.xml
featuresBoot = (framework, wrap, log), example
CFG
echo 'karaf.shutdown.port = -1' > "$karaf/etc/custom.properties"
rm -rf "$karaf/data"
mkdir -p "$karaf/data/tmp" "$karaf/data/log"

KARAF_EXEC=exec sh "$karaf/bin/karaf" server > "$target/karaf.out" 2>&1 &
pid=$!
trap 'kill "$pid" 2> /dev/null || true; wait "$pid" || true' EXIT

seconds=0
until grep -sF 'Read back: <Loaded no="71" title="Petrel"/>' "$log"; do
    seconds=$((seconds + 1))
    if [ "$seconds" -gt 180 ] || grep -sqE '\| ERROR \||Read back: <[^L]' "$log" || ! kill -0 "$pid"; then
        cat "$target/karaf.out" "$log" >&2
        echo "The route has not logged its XML in Karaf." >&2
        exit 1
    fi
    sleep 1
done
