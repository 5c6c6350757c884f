#!/usr/bin/env bash
# Runs the inputs through a release's sqlxml.jar on each database, and writes the dumps beside this script.
# Usage: write-dumps.sh SQLXML_JAR. It uses the local servers and users that .ci/run names.
set -euo pipefail
jar=$(realpath "$1")
cd "$(dirname "$0")"
schema=released_dump
postgresql=(-h 127.0.0.1 -U postgres -d test)
mariadb=(-h 127.0.0.1 -u root)

# The first argument is the exit status that the command has to give.
sqlxml() {
    local status=0
    (cd inputs && java -XX:TieredStopAtLevel=1 -jar "$jar" "${@:2}") || status=$?
    [ "$status" = "$1" ]
}

fill() {
    export SQLXML_DB=$1
    sqlxml 0 define load-tables.sql
    sqlxml 0 load fleet.xsd fleet-finished.xml --load-id finished
    sqlxml 1 load fleet.xsd fleet-half.xml --load-id half --commit-every 2 --max-errors 1
    sqlxml 0 bcp in tide tides-finished.csv -c -t , -r 0x0A --load-id finished
    sqlxml 1 bcp in tide tides-half.csv -c -t , -r 0x0A --load-id half -b 2 -m 0
    sqlxml 0 define store.sql
    sqlxml 0 store books book-1.xml --key 1 --column doc
    sqlxml 0 store books reviews-1.xml --key 1 --column reviews
    sqlxml 0 store books book-2.xml --key 2 --column doc
}

# Removes comments, client commands, users, definers and CREATE SCHEMA, and puts a placeholder for the schema's name.
portable() {
    sed -E -e '/^(--|;?$|\\(un)?restrict |\/\*M!999999|CREATE (USER|SCHEMA) )/d' -e 's# ?/\*!50017 DEFINER=[^*]*\*/##' \
        -e "s/$schema/{schema}/g" -e "s/${schema^^}/{SCHEMA}/g" -e 's/[[:space:]]+$//'
}

h2() { java -cp "$jar" org.h2.tools.RunScript -url "jdbc:h2:$work/h2" -user '' -script /dev/stdin; }
work=$(mktemp -d)
trap 'rm -r "$work"' EXIT
h2 <<< "CREATE SCHEMA $schema"
fill "jdbc:h2:$work/h2;SCHEMA=$schema"
(echo "SET SCHEMA $schema;" && cat inputs/plain-write.sql) | h2
h2 <<< "SCRIPT NOPASSWORDS NOSETTINGS TO '$work/h2.sql' CHARSET 'UTF-8' SCHEMA $schema"
portable < "$work/h2.sql" > h2.sql

(
    psql "${postgresql[@]}" -c "CREATE SCHEMA $schema"
    trap 'psql "${postgresql[@]}" -c "DROP SCHEMA $schema CASCADE"' EXIT
    fill "jdbc:postgresql://127.0.0.1/test?user=postgres&currentSchema=$schema"
    psql "${postgresql[@]}" -v ON_ERROR_STOP=1 -c "SET search_path = $schema" -f inputs/plain-write.sql
    pg_dump "${postgresql[@]}" --schema "$schema" --no-owner --no-privileges --rows-per-insert 100 | portable > postgresql.sql
)

(
    mariadb "${mariadb[@]}" -e "CREATE SCHEMA $schema CHARACTER SET utf8mb4"
    trap 'mariadb "${mariadb[@]}" -e "DROP SCHEMA $schema"' EXIT
    fill "jdbc:mariadb://127.0.0.1/$schema?user=root"
    mariadb "${mariadb[@]}" "$schema" < inputs/plain-write.sql
    mariadb-dump "${mariadb[@]}" --hex-blob --skip-add-drop-table --skip-add-locks --skip-disable-keys "$schema" |
        portable > mariadb.sql
)
