-- Under Quarto, opens each post with a link to its notebook. page.html does this under Pandoc.
function Pandoc(document)
  local path = pandoc.path.make_relative(quarto.doc.input_file, quarto.project.directory)
  local parts = pandoc.path.split(path)
  if parts[1] == "posts" then
    local name = pandoc.path.split_extension(parts[#parts])
    name = name == "index" and parts[#parts - 1] or name
    local escaped = name:gsub("[^A-Za-z0-9._-]", function(c) return ("%%%02X"):format(c:byte()) end)
    local link = '<p class="download"><a href="notebook/%s.ipynb" download>Download this notebook</a></p>'
    document.blocks:insert(1, pandoc.RawBlock("html", link:format(escaped)))
  end
  return document
end
