<?xml version="1.0" encoding="UTF-8"?>
<!-- What the hardware can bear. Memory is in megabytes. -->
<rules>
  <rule-definition id="lowMemory">
    <comparison device-property="memory" comparator="&lt;" value="1024"/>
  </rule-definition>

  <rule-definition id="gradients">
    <comparison device-property="gpu" comparator="==" value="true"/>
  </rule-definition>

  <rule-definition id="visualizer">
    <rule ref="gradients"/>
    <not><rule ref="lowMemory"/></not>
  </rule-definition>

  <rule-definition id="equalizer">
    <not><rule ref="lowMemory"/></not>
  </rule-definition>

  <rule-definition id="lossless">
    <comparison device-property="audio.formats" comparator="contains" value="flac"/>
  </rule-definition>

  <rule-definition id="segmentSeek">
    <comparison device-property="audio.seek" comparator="==" value="segment"/>
  </rule-definition>
</rules>
