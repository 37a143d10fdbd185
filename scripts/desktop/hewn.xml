<?xml version="1.0" encoding="UTF-8"?>
<!-- The types that hewn.thumbnailer names and the shared database may lack. -->
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-openscad">
    <comment>OpenSCAD model</comment>
    <glob pattern="*.scad"/>
  </mime-type>
  <mime-type type="model/x-ply">
    <comment>PLY mesh</comment>
    <glob pattern="*.ply"/>
  </mime-type>
  <mime-type type="model/x-off">
    <comment>OFF mesh</comment>
    <glob pattern="*.off"/>
  </mime-type>
  <mime-type type="model/x-magicavoxel">
    <comment>MagicaVoxel model</comment>
    <glob pattern="*.vox"/>
  </mime-type>
  <mime-type type="model/x-hewn-voxels">
    <comment>Hewn voxels</comment>
    <glob pattern="*.hwn"/>
  </mime-type>
</mime-info>
