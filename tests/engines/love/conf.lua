function love.conf(settings)
  settings.gammacorrect = true
  settings.window.width, settings.window.height, settings.window.vsync = 16, 16, 0
  settings.modules.audio, settings.modules.joystick = false, false
end
