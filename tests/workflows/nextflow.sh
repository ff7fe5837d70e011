#!/bin/sh
# Starts Nextflow, offline, from the jars in NEXTFLOW_JARS.
set -eu

opens=
for package in java.lang java.io java.nio java.net java.util java.util.regex \
    java.util.concurrent.locks java.util.concurrent.atomic java.nio.file.spi sun.nio.ch sun.nio.fs \
    sun.net.www.protocol.http sun.net.www.protocol.https sun.net.www.protocol.ftp \
    sun.net.www.protocol.file jdk.internal.misc jdk.internal.vm; do
    opens="$opens --add-opens=java.base/$package=ALL-UNNAMED"
done

export NXF_OFFLINE=true NXF_PLUGINS_DEFAULT=false NXF_ANSI_LOG=false NXF_HOME="$PWD/.nextflow-home"
# shellcheck disable=SC2086 # a list of words
exec java $opens -XX:TieredStopAtLevel=1 -Dfile.encoding=UTF-8 -cp "$NEXTFLOW_JARS/*" nextflow.cli.Launcher "$@"
