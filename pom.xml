<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <groupId>dev.risky</groupId>
  <artifactId>risky-parent</artifactId>
  <version>0.1.0-SNAPSHOT</version>
  <packaging>pom</packaging>

  <name>Risky</name>
  <description>Railway-oriented error handling for Spring Boot</description>

  <licenses>
    <license>
      <name>Apache-2.0</name>
      <url>https://www.apache.org/licenses/LICENSE-2.0</url>
    </license>
  </licenses>

  <developers>
    <developer>
      <name>The Risky project</name>
    </developer>
  </developers>

  <modules>
    <module>bom</module>
    <module>checker</module>
    <module>core</module>
    <module>autoconfigure</module>
    <module>starter</module>
    <module>starter-webflux</module>
    <module>test-support</module>
    <module>demo</module>
    <module>benchmarks</module>
    <module>benchmarks/scale</module>
    <module>integration-tests/listeners</module>
    <module>integration-tests/listeners-boot4</module>
    <module>integration-tests/reactive</module>
    <module>integration-tests/reactive-boot4</module>
    <module>integration-tests/ai</module>
    <module>integration-tests/ai-boot4</module>
    <module>integration-tests/rpc</module>
    <module>integration-tests/rpc-boot4</module>
    <module>integration-tests/boot4</module>
    <module>integration-tests/checker</module>
  </modules>

  <properties>
    <module.name>dev.risky.unpublished</module.name>
    <maven.compiler.release>17</maven.compiler.release>
    <maven.compiler.failOnWarning>true</maven.compiler.failOnWarning>
    <project.build.sourceEncoding>UTF-8</project.build.sourceEncoding>
    <project.build.outputTimestamp>2026-12-21T00:00:00Z</project.build.outputTimestamp>

    <!-- Each module imports the BOM of its own Boot line: one imported here would win over it. -->
    <boot3.version>3.5.16</boot3.version>
    <!-- What the starters depend on. Gradle takes the highest version that anything asks for, so this is the lowest. -->
    <boot.oldest.version>3.5.0</boot.oldest.version>
    <boot4.version>4.2.0</boot4.version>
    <springdoc.boot3.version>2.9.1</springdoc.boot3.version>
    <springdoc.boot4.version>3.2.0</springdoc.boot4.version>

    <archunit.version>1.5.1</archunit.version>
    <blockhound.version>1.0.17.RELEASE</blockhound.version>
    <!-- The last that runs on JDK 17. -->
    <error-prone.version>2.42.0</error-prone.version>
    <feign.version>13.6.1</feign.version>
    <jackson3.version>3.1.8</jackson3.version>
    <jmh.version>1.37</jmh.version>
    <jqwik.version>1.9.3</jqwik.version>
    <json-schema-validator.version>3.0.9</json-schema-validator.version>
    <jspecify.version>1.0.1</jspecify.version>
    <kotlin.boot3.version>1.9.25</kotlin.boot3.version>
    <kotlin.boot4.version>2.4.21</kotlin.boot4.version>
    <modulith.boot3.version>1.4.13</modulith.boot3.version>
    <modulith.boot4.version>2.1.1</modulith.boot4.version>
    <nullaway.version>0.14.4</nullaway.version>
    <resilience4j.version>2.4.0</resilience4j.version>
    <spring-ai.boot3.version>1.1.2</spring-ai.boot3.version>
    <spring-ai.boot4.version>2.0.2</spring-ai.boot4.version>
    <spring-cloud.boot3.version>2025.0.0</spring-cloud.boot3.version>
    <spring-cloud.boot4.version>2026.0.0</spring-cloud.boot4.version>
    <spring-grpc.boot3.version>0.12.0</spring-grpc.boot3.version>
    <spring-retry.version>2.0.13</spring-retry.version>
    <uplot.version>1.6.30</uplot.version>
    <vavr.version>0.10.7</vavr.version>

    <error-prone.flags>-Xplugin:ErrorProne -XepDisableWarningsInGeneratedCode -XepExcludedPaths:.*/target/generated-.*</error-prone.flags>
  </properties>

  <build>
    <resources>
      <resource>
        <directory>src/main/resources</directory>
      </resource>
      <resource>
        <directory>..</directory>
        <targetPath>META-INF</targetPath>
        <includes>
          <include>LICENSE</include>
        </includes>
      </resource>
    </resources>

    <pluginManagement>
      <plugins>
        <plugin>
          <artifactId>maven-clean-plugin</artifactId>
          <version>3.5.0</version>
        </plugin>
        <plugin>
          <artifactId>maven-resources-plugin</artifactId>
          <version>3.5.0</version>
        </plugin>
        <plugin>
          <artifactId>maven-jar-plugin</artifactId>
          <version>3.5.1</version>
          <configuration>
            <archive>
              <manifest>
                <addDefaultImplementationEntries>true</addDefaultImplementationEntries>
              </manifest>
              <manifestEntries>
                <Automatic-Module-Name>${module.name}</Automatic-Module-Name>
              </manifestEntries>
            </archive>
          </configuration>
        </plugin>
        <plugin>
          <artifactId>maven-install-plugin</artifactId>
          <version>3.2.0</version>
        </plugin>
        <plugin>
          <artifactId>maven-surefire-plugin</artifactId>
          <version>3.5.6</version>
          <configuration>
            <useModulePath>false</useModulePath>
            <redirectTestOutputToFile>true</redirectTestOutputToFile>
            <!-- Test JVMs are short-lived: the optimising compiler costs more than it gives. -->
            <argLine>-XX:TieredStopAtLevel=1 -XX:+UseSerialGC</argLine>
            <systemPropertyVariables>
              <!-- A server may close a connection whose last body it did not read, just as the next POST is sent. -->
              <jdk.httpclient.enableAllMethodRetry>true</jdk.httpclient.enableAllMethodRetry>
            </systemPropertyVariables>
            <properties>
              <!-- On a thread of its own, so that a test which ignores interrupts fails by name too. -->
              <configurationParameters>
                junit.jupiter.execution.timeout.default = 5m
                junit.jupiter.execution.timeout.thread.mode.default = SEPARATE_THREAD
                junit.jupiter.execution.timeout.threaddump.enabled = true
              </configurationParameters>
            </properties>
            <!-- For jqwik, which has no limit of its own. -->
            <forkedProcessTimeoutInSeconds>3600</forkedProcessTimeoutInSeconds>
          </configuration>
        </plugin>
        <plugin>
          <groupId>org.codehaus.mojo</groupId>
          <artifactId>build-helper-maven-plugin</artifactId>
          <version>3.6.2</version>
        </plugin>
      </plugins>
    </pluginManagement>

    <plugins>
      <plugin>
        <artifactId>maven-compiler-plugin</artifactId>
        <version>3.16.0</version>
        <configuration>
          <parameters>true</parameters>
          <showWarnings>true</showWarnings>
          <compilerArgs>
            <arg>-Xlint:all,-processing</arg>
            <!-- Linking each dynamic concatenation costs an application's start about a millisecond. -->
            <arg>-XDstringConcat=inline</arg>
            <arg>-XDcompilePolicy=simple</arg>
            <arg>--should-stop=ifError=FLOW</arg>
          </compilerArgs>
          <annotationProcessorPaths>
            <path>
              <groupId>com.google.errorprone</groupId>
              <artifactId>error_prone_core</artifactId>
              <version>${error-prone.version}</version>
            </path>
            <path>
              <groupId>com.uber.nullaway</groupId>
              <artifactId>nullaway</artifactId>
              <version>${nullaway.version}</version>
            </path>
            <path>
              <groupId>dev.risky</groupId>
              <artifactId>risky-checker</artifactId>
              <version>${project.version}</version>
            </path>
          </annotationProcessorPaths>
        </configuration>
        <executions>
          <execution>
            <id>default-compile</id>
            <configuration>
              <compilerArgs combine.children="append">
                <arg>${error-prone.flags} -Xep:NullAway:ERROR -XepOpt:NullAway:OnlyNullMarked=true</arg>
              </compilerArgs>
            </configuration>
          </execution>
          <execution>
            <id>default-testCompile</id>
            <configuration>
              <useModulePath>false</useModulePath>
              <compilerArgs combine.children="append">
                <arg>${error-prone.flags} -Xep:NullAway:OFF -XepOpt:NullAway:OnlyNullMarked=true</arg>
              </compilerArgs>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <artifactId>maven-source-plugin</artifactId>
        <version>3.4.0</version>
        <executions>
          <execution>
            <goals>
              <goal>jar-no-fork</goal>
            </goals>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <groupId>com.diffplug.spotless</groupId>
        <artifactId>spotless-maven-plugin</artifactId>
        <version>3.11.0</version>
        <configuration>
          <java>
            <includes>
              <include>src/**/*.java</include>
              <!-- Only a script builds these, so no module covers them. -->
              <include>integration-tests/clients/src/**/*.java</include>
            </includes>
            <palantirJavaFormat>
              <version>2.103.0</version>
            </palantirJavaFormat>
          </java>
        </configuration>
        <executions>
          <execution>
            <goals>
              <goal>check</goal>
            </goals>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>

  <profiles>
    <profile>
      <!-- Adds the Javadoc that a repository wants beside each jar. -->
      <id>release</id>
      <build>
        <plugins>
          <plugin>
            <artifactId>maven-javadoc-plugin</artifactId>
            <version>3.12.0</version>
            <configuration>
              <!-- A sentence says what a method takes and gives, so no tag has to repeat it. -->
              <doclint>all,-missing</doclint>
              <failOnWarnings>true</failOnWarnings>
              <notimestamp>true</notimestamp>
              <detectOfflineLinks>false</detectOfflineLinks>
              <legacyMode>true</legacyMode>
            </configuration>
            <executions>
              <execution>
                <goals>
                  <goal>jar</goal>
                </goals>
              </execution>
            </executions>
          </plugin>
        </plugins>
      </build>
    </profile>
  </profiles>
</project>
