<?xml version="1.0" encoding="UTF-8"?>
<component type="desktop-application">
  <id>dev.whittle.explorer</id>
  <name>Whittle</name>
  <summary>Find, shrink and step through failures in C++ code</summary>
  <metadata_license>CC0-1.0</metadata_license>
  <project_license>GPL-3.0-only</project_license>
  <description>
    <p>
      Whittle runs random sequences of commands against a system under test and a simple model of it. When they
      disagree, it cuts the sequence down to the shortest that still fails, and lets you step through it with both
      states side by side.
    </p>
  </description>
  <launchable type="desktop-id">whittle-explorer.desktop</launchable>
  <provides>
    <binary>whittle-explorer</binary>
    <binary>whittle</binary>
  </provides>
  <content_rating type="oars-1.1"/>
  <releases>
    <release version="1.0.0" date="2026-12-21"/>
  </releases>
</component>
