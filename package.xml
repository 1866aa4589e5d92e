<?xml version="1.0" encoding="UTF-8" standalone="no" ?>
<package format="1" xmlns="https://wiki.freecad.org/Package_Metadata">
  <name>Ortho</name>
  <description>Design parts from linked blocks. Edit any length, and the part follows.</description>
  <version>0.1.0</version>
  <date>2026-12-24</date>
  <!-- Unknown until publication: the maintainer's name and address, and a url of type repository. -->
  <maintainer email="unknown@example.invalid">Unknown until publication</maintainer>
  <license file="LICENSE">LGPL-2.1-or-later</license>
  <icon>resources/icons/workbench.svg</icon>
  <freecadmin>0.20.2</freecadmin>
  <pythonmin>3.10</pythonmin>
  <tag>parametric</tag>
  <tag>machining</tag>
  <tag>woodworking</tag>
  <tag>tolerances</tag>
  <tag>drawings</tag>
  <content>
    <workbench>
      <classname>OrthoWorkbench</classname>
      <subdirectory>./</subdirectory>
      <depend type="internal">part</depend>
      <depend type="internal">techdraw</depend>
      <depend type="python">numpy</depend>
      <depend type="python">networkx</depend>
    </workbench>
  </content>
</package>
