<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-bbs-workbench">
    <comment>BBS Workbench project</comment>
    <sub-class-of type="application/zip"/>
    <glob pattern="*.bbs"/>
  </mime-type>
</mime-info>
