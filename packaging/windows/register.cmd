@echo off
rem Lets the program in this folder open .netflow files. Run it again after moving the folder.
set CLASSES=HKCU\Software\Classes
reg add %CLASSES%\.netflow /f /ve /d netflow-gui.project
reg add %CLASSES%\netflow-gui.project /f /ve /d "Network flow project"
reg add %CLASSES%\netflow-gui.project\DefaultIcon /f /ve /d "%~dp0netflow-gui.exe,0"
reg add %CLASSES%\netflow-gui.project\shell\open\command /f /ve /d "\"%~dp0netflow-gui.exe\" \"%%1\""
