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
      <!-- Maven would give Spark 3.5 an older one than its downloads have, with which nothing is logged. -->
      <groupId>org.slf4j</groupId>
      <artifactId>slf4j-api</artifactId>
      <version>2.0.17</version>
    </dependency>
    <dependency>
      <groupId>org.apache.spark</groupId>
      <artifactId>spark-core_${scala}</artifactId>
      <version>${spark}</version>
    </dependency>
  </dependencies>
</project>
