<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>io.zfp4j</groupId>
    <artifactId>zfp4j-parent</artifactId>
    <version>0.2.0</version>
  </parent>

  <artifactId>zfp4j-checks</artifactId>
  <name>zfp4j checks</name>
  <description>Tests of the project as a whole: the docs' examples, and which module may use which. Not published.</description>

  <dependencies>
    <dependency>
      <groupId>io.zfp4j</groupId>
      <artifactId>zfp4j-hdf5</artifactId>
      <version>${project.version}</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>io.zfp4j</groupId>
      <artifactId>zfp4j-imglib2</artifactId>
      <version>${project.version}</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>io.zfp4j</groupId>
      <artifactId>zfp4j-fastutil</artifactId>
      <version>${project.version}</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>io.zfp4j</groupId>
      <artifactId>zfp4j-commons-math</artifactId>
      <version>${project.version}</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>io.zfp4j</groupId>
      <artifactId>zfp4j-testing</artifactId>
    </dependency>
    <dependency>
      <groupId>io.zfp4j</groupId>
      <artifactId>zfp4j-cli</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>com.tngtech.archunit</groupId>
      <artifactId>archunit</artifactId>
      <version>1.5.1</version>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <properties>
    <maven.deploy.skip>true</maven.deploy.skip>
    <maven.install.skip>true</maven.install.skip>
    <maven.javadoc.skip>true</maven.javadoc.skip>
    <maven.source.skip>true</maven.source.skip>
  </properties>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-jar-plugin</artifactId>
        <configuration>
          <skipIfEmpty>true</skipIfEmpty>
        </configuration>
      </plugin>
    </plugins>
  </build>
</project>
