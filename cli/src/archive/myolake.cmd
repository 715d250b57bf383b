@echo off
rem Runs Myolake. It needs Java 17 or later; MYOLAKE_JAVA_OPTS adds options for it, such as -Xmx4g.
setlocal
if not defined MYOLAKE_PLUGINS set "MYOLAKE_PLUGINS=%~dp0..\plugins"
set "java=java"
if defined JAVA_HOME set "java=%JAVA_HOME%\bin\java"
set "memory=-Xmx900m"
if "%~1"=="up" set "memory=-XX:MaxRAMPercentage=50 -XX:ErgoHeapSizeLimit=5120m -XX:-UseSerialGC -XX:+UseG1GC -XX:MaxGCPauseMillis=30 -XX:G1RSetUpdatingPauseTimePercent=80 -XX:+UnlockExperimentalVMOptions -XX:G1NewSizePercent=25 -XX:MaxTenuringThreshold=1"
"%java%" -Xms512m "@%~dp0..\config\java.options" %memory% %MYOLAKE_JAVA_OPTS% -cp "%~dp0..\lib\*;%MYOLAKE_PLUGINS%\*" io.myolake.cli.Myolake %*
exit /b %errorlevel%
