-- The driver for LÖVE. run.py describes the files that it reads and writes.

local function load(path, srgb)
  local image = love.graphics.newImage(path, { mipmaps = true, linear = not srgb })
  return image
end

local shader = love.graphics.newShader([[
  #pragma language glsl3
  uniform float level;
  vec4 effect(vec4 color, Image map, vec2 uv, vec2 pixel) { return textureLod(map, uv, level); }
]])

local function draw(path, srgb, level, width, height)
  local image = load(path, srgb)
  local canvas = love.graphics.newCanvas(width, height, { format = "rgba32f" })
  shader:send("level", level)
  love.graphics.setShader(shader)
  love.graphics.setBlendMode("replace", "premultiplied")
  canvas:renderTo(function() love.graphics.draw(image, 0, 0, 0, width / image:getWidth(), height / image:getHeight()) end)
  return canvas:newImageData():getString()
end

function love.run()
  for line in io.lines("drawings.tsv") do
    local name, path, srgb, level, width, height = line:match("^(.-)\t(.-)\t(%d)\t%d\t(%d+)\t(%d+)\t(%d+)$")
    local drawn, result = pcall(draw, path, srgb == "1", tonumber(level), tonumber(width), tonumber(height))
    local file = assert(io.open(name .. (drawn and ".rgba" or ".error"), "wb"))
    file:write(result)
    file:close()
  end
  return function() return 0 end
end

-- Otherwise LÖVE would show the message in its window, and wait.
function love.errorhandler(message)
  print(message)
end
