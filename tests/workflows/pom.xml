<?xml version="1.0" encoding="UTF-8"?>
<!-- Nextflow's jars, for the tests to start without its downloader. -->
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <groupId>strandscan</groupId>
  <artifactId>nextflow-for-tests</artifactId>
  <version>0</version>
  <packaging>pom</packaging>
  <dependencies>
    <dependency>
      <groupId>io.nextflow</groupId>
      <artifactId>nextflow</artifactId>
      <version>24.10.5</version>
      <exclusions>
        <!-- It stages files from URLs, which the tests never do. -->
        <exclusion>
          <groupId>io.nextflow</groupId>
          <artifactId>nf-httpfs</artifactId>
        </exclusion>
      </exclusions>
    </dependency>
  </dependencies>
</project>
