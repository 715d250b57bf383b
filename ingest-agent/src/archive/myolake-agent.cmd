@echo off
rem Runs the edge agent. It needs Java 17 or later; MYOLAKE_JAVA_OPTS adds options for it.
setlocal
if not defined MYOLAKE_PLUGINS set "MYOLAKE_PLUGINS=%~dp0..\plugins"
set "java=java"
if defined JAVA_HOME set "java=%JAVA_HOME%\bin\java"
"%java%" -Xmx128m -XX:+UseSerialGC -XX:TieredStopAtLevel=1 -XX:+ExitOnOutOfMemoryError --enable-native-access=ALL-UNNAMED ^
  %MYOLAKE_JAVA_OPTS% -cp "%~dp0..\lib\*;%MYOLAKE_PLUGINS%\*" io.myolake.agent.command.AgentMain %*
exit /b %errorlevel%
