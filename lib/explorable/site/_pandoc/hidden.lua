-- Leaves out what Quarto would hide in HTML, before anything is numbered or listed.

function Pandoc(document)
  local conditions = document.meta.conditions -- For each kind, the values that hold.

  -- Every kind of condition must be met, and a repeated one by any of its values.
  local function matches(element)
    local met = {}
    for _, attribute in ipairs(element.attributes) do
      local word, kind = attribute[1]:match("^(%a+)%-(%a+)$")
      if conditions[kind] and (word == "when" or word == "unless") then
        met[attribute[1]] = met[attribute[1]] or conditions[kind]:map(pandoc.utils.stringify):includes(attribute[2])
      end
    end
    for name, value in pairs(met) do
      if value ~= (name:match("^when") ~= nil) then
        return false
      end
    end
    return true
  end

  local function hide(element)
    local classes = element.classes
    if classes:includes("hidden")
      or classes:includes("content-hidden") and matches(element)
      or classes:includes("content-visible") and not matches(element) then
      return {}
    end
    if element.t == "Div" and (classes:includes("content-hidden") or classes:includes("content-visible")) then
      return element.content
    end
  end

  return document:walk({ Div = hide, Span = hide, CodeBlock = hide })
end
