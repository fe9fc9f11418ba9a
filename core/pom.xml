<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>io.zfp4j</groupId>
    <artifactId>zfp4j-parent</artifactId>
    <version>0.2.0</version>
  </parent>

  <artifactId>zfp4j-core</artifactId>
  <name>zfp4j core</name>
  <description>The zfp codec in pure Java, and its error bounds.</description>

  <properties>
    <!-- Not under generated-sources, which the linters skip. -->
    <template.sources>${project.build.directory}/template-sources</template.sources>
  </properties>

  <dependencies>
    <dependency>
      <groupId>io.zfp4j</groupId>
      <artifactId>zfp4j-testing</artifactId>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <!-- Loops over primitive types have no generic form that stays fast, so templates give both widths. -->
      <plugin>
        <artifactId>maven-resources-plugin</artifactId>
        <configuration>
          <fileNameFiltering>true</fileNameFiltering>
          <!-- The other default delimiter, @, would match annotations. -->
          <useDefaultDelimiters>false</useDefaultDelimiters>
          <delimiters>
            <delimiter>${*}</delimiter>
          </delimiters>
        </configuration>
        <executions>
          <execution>
            <id>templates-32</id>
            <phase>generate-sources</phase>
            <goals>
              <goal>copy-resources</goal>
            </goals>
            <configuration>
              <filters>
                <filter>src/main/templates/32.properties</filter>
              </filters>
              <outputDirectory>${template.sources}</outputDirectory>
              <resources>
                <resource>
                  <directory>src/main/templates</directory>
                  <includes>
                    <include>**/*.java</include>
                  </includes>
                  <filtering>true</filtering>
                </resource>
              </resources>
            </configuration>
          </execution>
          <execution>
            <id>templates-64</id>
            <phase>generate-sources</phase>
            <goals>
              <goal>copy-resources</goal>
            </goals>
            <configuration>
              <filters>
                <filter>src/main/templates/64.properties</filter>
              </filters>
              <outputDirectory>${template.sources}</outputDirectory>
              <resources>
                <resource>
                  <directory>src/main/templates</directory>
                  <includes>
                    <include>**/*.java</include>
                  </includes>
                  <filtering>true</filtering>
                </resource>
              </resources>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <groupId>org.codehaus.mojo</groupId>
        <artifactId>build-helper-maven-plugin</artifactId>
        <version>3.6.1</version>
        <executions>
          <execution>
            <goals>
              <goal>add-source</goal>
            </goals>
            <configuration>
              <sources>
                <source>${template.sources}</source>
              </sources>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <artifactId>maven-compiler-plugin</artifactId>
        <executions>
          <execution>
            <id>default-compile</id>
            <configuration>
              <excludes>
                <exclude>**/kernel/vector/**</exclude>
              </excludes>
            </configuration>
          </execution>
          <!--
            The vector kernel is compiled apart, because javac always warns of an incubating module.
            .ci/run fails on any other warning from these files.
          -->
          <execution>
            <id>vector-kernel</id>
            <phase>compile</phase>
            <goals>
              <goal>compile</goal>
            </goals>
            <configuration>
              <includes>
                <include>module-info.java</include>
                <include>**/kernel/vector/**</include>
              </includes>
              <compilerArgs combine.children="append">
                <arg>--add-modules=jdk.incubator.vector</arg>
                <arg>--add-reads=io.zfp4j.core=jdk.incubator.vector</arg>
                <arg>${errorprone.sources}</arg>
              </compilerArgs>
              <failOnWarning>false</failOnWarning>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
