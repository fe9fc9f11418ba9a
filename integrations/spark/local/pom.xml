<?xml version="1.0" encoding="UTF-8"?>
<!-- Fetches one version of Spark, and nothing of ours, for scripts/spark-local. -->
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <groupId>io.zfp4j</groupId>
  <artifactId>local-spark</artifactId>
  <version>0</version>
  <packaging>pom</packaging>

  <dependencies>
    <dependency>
      <groupId>org.apache.spark</groupId>
      <artifactId>spark-core_${scala}</artifactId>
      <version>${spark}</version>
    </dependency>
  </dependencies>
</project>
