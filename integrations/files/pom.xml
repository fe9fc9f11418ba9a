<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>io.zfp4j</groupId>
    <artifactId>zfp4j-parent</artifactId>
    <version>0.2.0</version>
    <relativePath>../../pom.xml</relativePath>
  </parent>

  <artifactId>zfp4j-files</artifactId>
  <name>zfp4j files</name>
  <description>Loads arrays from NumPy, netCDF, HDF5, Zarr, Fortran, gzip and raw files.</description>

  <dependencies>
    <dependency>
      <groupId>io.zfp4j</groupId>
      <artifactId>zfp4j-arrays</artifactId>
    </dependency>
    <dependency>
      <groupId>io.zfp4j</groupId>
      <artifactId>zfp4j-hdf5</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>io.zfp4j</groupId>
      <artifactId>zfp4j-zarr</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>io.zfp4j</groupId>
      <artifactId>zfp4j-testing</artifactId>
    </dependency>
    <dependency>
      <groupId>org.slf4j</groupId>
      <artifactId>slf4j-nop</artifactId>
      <version>2.0.17</version>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
