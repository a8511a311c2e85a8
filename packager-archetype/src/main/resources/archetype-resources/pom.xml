<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

#if ($template == "spring-boot" || $template == "thymeleaf")
  <parent>
    <groupId>org.springframework.boot</groupId>
    <artifactId>spring-boot-starter-parent</artifactId>
    <version>4.2.0</version>
    <relativePath/>
  </parent>

  <groupId>${groupId}</groupId>
  <artifactId>${artifactId}</artifactId>
  <version>${version}</version>
#if ($template == "thymeleaf")
  <description>A Spring Boot server with Thymeleaf, Tailwind and htmx.</description>
#else
  <description>A Spring Boot server with a React page.</description>
#end

  <properties>
    <java.version>17</java.version>
    <!-- The port of packager:serve. Spring Boot has 8080. -->
    <packager.port>5173</packager.port>
    <backend.url>http://localhost:8080</backend.url>
  </properties>

  <dependencies>
    <dependency>
      <groupId>org.springframework.boot</groupId>
      <artifactId>spring-boot-starter-webmvc</artifactId>
    </dependency>
#if ($template == "thymeleaf")
    <dependency>
      <groupId>org.springframework.boot</groupId>
      <artifactId>spring-boot-starter-thymeleaf</artifactId>
    </dependency>
#end
    <dependency>
      <groupId>org.springframework.boot</groupId>
      <artifactId>spring-boot-starter-webmvc-test</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <groupId>org.springframework.boot</groupId>
        <artifactId>spring-boot-maven-plugin</artifactId>
#if ($template == "thymeleaf")
        <configuration>
          <!-- For spring-boot:run alone. -->
          <profiles>dev</profiles>
        </configuration>
#end
      </plugin>
      <plugin>
        <groupId>dev.packager</groupId>
        <artifactId>packager-maven-plugin</artifactId>
        <version>@project.version@</version>
        <configuration>
          <appDirectory>src/main/frontend</appDirectory>
#if ($template == "thymeleaf")
          <entries>
            <entry name="css/site">site.css</entry>
            <entry name="js/site">site.js</entry>
          </entries>
#else
          <!-- Links start from the page's <base>, which the server sets. -->
          <basePath>./</basePath>
#end
          <proxy>
            <route>
#if ($template == "thymeleaf")
              <path>/</path>
#else
              <path>/api</path>
#end
              <url>${backend.url}</url>
            </route>
          </proxy>
        </configuration>
        <executions>
          <execution>
            <!-- Lays out node_modules, where editors look for types. -->
            <id>node-modules</id>
            <goals>
              <goal>node-modules</goal>
            </goals>
          </execution>
          <execution>
            <phase>process-resources</phase>
            <goals>
              <goal>package</goal>
            </goals>
          </execution>
#if ($template == "spring-boot")
          <execution>
            <id>tests</id>
            <goals>
              <goal>test</goal>
            </goals>
          </execution>
#end
        </executions>
      </plugin>
    </plugins>
  </build>
#else
  <groupId>${groupId}</groupId>
  <artifactId>${artifactId}</artifactId>
  <version>${version}</version>
  <packaging>browser-package</packaging>

  <!-- The page's title and description. -->
  <name>${artifactId}</name>
#if ($template == "library")
  <description>A browser library built with Packager.</description>
#else
  <description>A browser app built with Packager.</description>
#end

  <!-- With localCheckout, a release needs only the remote's name. Its URL works here too. -->
  <scm>
    <developerConnection>scm:git:origin</developerConnection>
    <tag>HEAD</tag>
  </scm>

  <properties>
    <localCheckout>true</localCheckout>
    <project.build.sourceEncoding>UTF-8</project.build.sourceEncoding>
#if ($template != "library")
    <!-- The page runs minified, split scripts. -->
    <packager.optimize>true</packager.optimize>
#end
#if ($template == "vue")
    <packager.viteConventions>true</packager.viteConventions>
    <!-- A type error fails the build. -->
    <packager.typeCheck>true</packager.typeCheck>
#end
  </properties>
#if ($template == "react")

  <!-- The exclusions spare Maven the version ranges in these POMs. React needs only scheduler. -->
  <dependencies>
    <dependency>
      <groupId>org.webjars.npm</groupId>
      <artifactId>react</artifactId>
      <version>18.2.0</version>
      <exclusions>
        <exclusion><groupId>*</groupId><artifactId>*</artifactId></exclusion>
      </exclusions>
    </dependency>
    <dependency>
      <groupId>org.webjars.npm</groupId>
      <artifactId>react-dom</artifactId>
      <version>18.2.0</version>
      <exclusions>
        <exclusion><groupId>*</groupId><artifactId>*</artifactId></exclusion>
      </exclusions>
    </dependency>
    <dependency>
      <groupId>org.webjars.npm</groupId>
      <artifactId>scheduler</artifactId>
      <version>0.23.0</version>
      <exclusions>
        <exclusion><groupId>*</groupId><artifactId>*</artifactId></exclusion>
      </exclusions>
    </dependency>

    <!-- React's types, for editors and packager:check. -->
    <dependency>
      <groupId>org.webjars.npm</groupId>
      <artifactId>types__react</artifactId>
      <version>18.3.11</version>
      <scope>test</scope>
      <exclusions>
        <exclusion><groupId>*</groupId><artifactId>*</artifactId></exclusion>
      </exclusions>
    </dependency>
    <dependency>
      <groupId>org.webjars.npm</groupId>
      <artifactId>types__react-dom</artifactId>
      <version>18.3.1</version>
      <scope>test</scope>
      <exclusions>
        <exclusion><groupId>*</groupId><artifactId>*</artifactId></exclusion>
      </exclusions>
    </dependency>
    <dependency>
      <groupId>org.webjars.npm</groupId>
      <artifactId>types__prop-types</artifactId>
      <version>15.7.15</version>
      <scope>test</scope>
      <exclusions>
        <exclusion><groupId>*</groupId><artifactId>*</artifactId></exclusion>
      </exclusions>
    </dependency>
    <dependency>
      <groupId>org.webjars.npm</groupId>
      <artifactId>csstype</artifactId>
      <version>3.1.3</version>
      <scope>test</scope>
      <exclusions>
        <exclusion><groupId>*</groupId><artifactId>*</artifactId></exclusion>
      </exclusions>
    </dependency>
  </dependencies>
#end

  <build>
    <plugins>
      <plugin>
        <groupId>dev.packager</groupId>
        <artifactId>packager-maven-plugin</artifactId>
        <version>@project.version@</version>
        <extensions>true</extensions>
        <configuration>
          <packages>
            <!-- Published packages to import by name: <name>user/repo:ref</name> -->
          </packages>
        </configuration>
#if ($template != "coffeescript")
        <executions>
          <execution>
            <!-- Lays out node_modules, where editors look for types. -->
            <id>node-modules</id>
            <goals>
              <goal>node-modules</goal>
            </goals>
          </execution>
        </executions>
#end
      </plugin>
    </plugins>
    <pluginManagement>
      <plugins>
        <plugin>
          <artifactId>maven-release-plugin</artifactId>
          <version>3.1.1</version>
          <configuration>
            <!-- The tag is the published ref: v1.0.0.json and v1.0.0/. -->
            <tagNameFormat>v@{project.version}</tagNameFormat>
          </configuration>
        </plugin>
      </plugins>
    </pluginManagement>
  </build>
#end
</project>
