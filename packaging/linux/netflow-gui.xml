<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-netflow+json">
    <comment>Network flow project</comment>
    <sub-class-of type="application/json"/>
    <icon name="netflow-gui"/>
    <glob pattern="*.netflow"/>
  </mime-type>
</mime-info>
