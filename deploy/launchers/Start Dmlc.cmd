@echo off
rem Opens the start page in the browser. If that fails, the window stays so that the message can be read.
title Dmlc
"%~dp0dmlc.exe" review %*
if errorlevel 1 pause
