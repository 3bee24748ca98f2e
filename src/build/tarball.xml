<?xml version="1.0" encoding="UTF-8"?>
<!-- Runs where it is unpacked, as bin/fadeline, and installs with scripts/install. -->
<assembly xmlns="http://maven.apache.org/ASSEMBLY/2.2.0">
  <id>tarball</id>
  <formats><format>tar.gz</format></formats>
  <fileSets>
    <fileSet>
      <directory>${project.basedir}</directory>
      <outputDirectory>/</outputDirectory>
      <includes>
        <include>README.md</include>
        <include>docs/**</include>
        <include>examples/**</include>
        <include>hardware-profiles/**</include>
        <include>native/**</include>
        <include>bin/fadeline</include>
        <include>scripts/install</include>
        <include>scripts/virtual-usrp</include>
        <include>scripts/*.sh</include>
      </includes>
    </fileSet>
  </fileSets>
  <files>
    <file><source>scripts/launch.sh</source><outputDirectory>lib/fadeline</outputDirectory></file>
  </files>
  <dependencySets>
    <dependencySet><outputDirectory>lib/fadeline</outputDirectory></dependencySet>
  </dependencySets>
</assembly>
