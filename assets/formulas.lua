-- The TeX that Jupyter's MathJax reads and Pandoc does not: colours, \tag, macros that outlive
-- their formula, and plain TeX's switches. It runs last, under Quarto and under Pandoc.

-- The figures' colours on paper. In a page each is a variable, which the theme sets.
local PALETTE = { blue = "0072b2", orange = "c45500", green = "00805e", purple = "a8508a", grey = "687080" }

local function set(words)
  local members = {}
  for word in words:gmatch("%S+") do
    members["\\" .. word] = true
  end
  return members
end

local FONTS = set("rm bf it sf tt cal scr frak")
local TEXT = set("text textrm textbf textit textsf texttt mbox")
local DEFINERS = set("newcommand renewcommand providecommand DeclareMathOperator def let")
local IGNORED = set([[tiny scriptsize footnotesize small normalsize large Large LARGE huge Huge
  hfill hfil nonumber notag strut mathstrut nolimits]])
local RAISED_SIGNS = set("ast star dagger circ top perp")
RAISED_SIGNS["*"] = true
local SPELLINGS = { ["\\cr"] = "\\\\", ["\\newline"] = "\\\\", ["$"] = "\\$" }
local STAND_INS = [[
\def\hbox{\mbox} \def\textnormal{\textrm} \def\emph{\textit} \def\textsc{\textrm}
\def\bold{\mathbf} \def\Bbb{\mathbb} \def\LaTeX{\text{LaTeX}} \def\TeX{\text{TeX}} \def\S{\text{§}}
\def\space{\ } \def\thinspace{\,} \def\vspace#1{} \def\vphantom#1{} \def\hphantom{\phantom}
\def\cfrac{\dfrac} \def\dbinom{\binom} \def\tbinom{\binom} \def\intop{\int} \def\smash#1{{#1}}
\def\fbox#1{\boxed{\text{#1}}} \def\href#1#2{{#2}} \def\cancelto#1#2{\cancel{#2}^{#1}}
\def\ket#1{|#1\rangle} \def\bra#1{\langle #1|} \def\braket#1{\langle #1\rangle}
\def\eqalign#1{\begin{aligned}#1\end{aligned}}
\def\displaylines#1{\begin{gathered}#1\end{gathered}}
]]

-- A formula as a list of tokens, in which a group is a list with its `open` and `close`.
local function parse(tex)
  local stack, at = { {} }, 1
  while at <= #tex do
    local token = tex:match("^\\begin%s*%b{}", at) or tex:match("^\\end%s*%b{}", at)
      or tex:match("^\\%a+", at) or tex:match("^\\.", at) or tex:match("^%%[^\n]*\n?", at)
      or tex:match("^%s+", at) or tex:match("^" .. utf8.charpattern, at)
    at = at + #token
    local group = stack[#stack]
    if token == "{" or token == "\\left" or token:match("^\\begin%A") then
      table.insert(group, { open = token })
      table.insert(stack, group[#group])
    elseif #stack > 1 and (token == "}" or token == "\\right" or token:match("^\\end%A")) then
      table.remove(stack).close = token
    elseif not token:match("^%%") then
      table.insert(group, token)
    end
  end
  return stack[1]
end

local function spell(node)
  if type(node) ~= "table" then
    return node or ""
  end
  return (node.open or "") .. table.concat(pandoc.List.map(node, spell)) .. (node.close or "")
end

local function inside(node)
  return type(node) == "table" and node.open == "{" and { table.unpack(node) } or { node }
end

local function peek(tokens)
  while type(tokens[1]) == "string" and tokens[1]:match("^%s") do
    table.remove(tokens, 1)
  end
  return tokens[1]
end

local function take(tokens)
  return peek(tokens) and table.remove(tokens, 1)
end

local function starred(tokens)
  return peek(tokens) == "*" and take(tokens)
end

local function optional(tokens)
  local option = ""
  if peek(tokens) == "[" then
    repeat
      option = option .. spell(take(tokens))
    until option:sub(-1) == "]" or #tokens == 0
  end
  return option
end

local macros, numbers, cited, count = {}, {}, {}, 0

local function definition(command, tokens)
  local star = starred(tokens) or ""
  local name = spell(inside(take(tokens)))
  if command == "\\DeclareMathOperator" then
    return ("\\def%s{\\operatorname%s%s}"):format(name, star, spell(take(tokens)))
  elseif command == "\\let" then
    local _ = peek(tokens) == "=" and take(tokens)
    return "\\let" .. name .. spell(take(tokens))
  end
  local parameters = ""
  while type(peek(tokens)) == "string" and (command == "\\def" or peek(tokens) == "[") do
    parameters = parameters .. (command == "\\def" and take(tokens) or optional(tokens))
  end
  local head = command == "\\def" and "\\def" .. name or "\\renewcommand{" .. name .. "}"
  return head .. parameters .. "{" .. spell(inside(take(tokens))) .. "}"
end

local function keep_definitions(tokens)
  local rest = { open = tokens.open, close = tokens.close }
  while #tokens > 0 do
    local token = table.remove(tokens, 1)
    if DEFINERS[token] then
      table.insert(macros, definition(token, tokens))
    else
      table.insert(rest, type(token) == "table" and keep_definitions(token) or token)
    end
  end
  return rest
end

local function expand(formula)
  local tokens = parse(formula.text)
  local known = #macros
  local tex = spell(keep_definitions(tokens))
  if not tex:match("%S") then
    return {}
  end
  local source = table.concat(macros, "\n") .. "\n\\[" .. tex .. "\\]"
  local needed = #macros > 0
  for command in tex:gmatch("\\%a+") do
    needed = needed or STAND_INS:find("\\def" .. command .. "%A")
  end
  if needed then
    local read, document = pcall(pandoc.read, STAND_INS .. source, "latex")
    formula.text = #macros > known and tex or formula.text
    if read then
      document:walk({ Math = function(expanded) formula.text = expanded.text end })
    end
  end
  for label in formula.text:gmatch("\\e?q?ref%s*{(.-)}") do
    cited[label] = true
  end
  return formula
end

-- Pandoc has no colours, so signs that no font command alters mark them: n of ¤ open the nth,
-- and ¦ closes it.
local colours

local function coloured(model, name, tex)
  name = name:gsub("^gray$", "grey")
  if model:lower() == "[rgb]" then
    local scale = model == "[rgb]" and 255 or 1
    name = "#" .. name:gsub("([%d.]+)[, ]*", function(part)
      return ("%02x"):format(math.floor((tonumber(part) or 0) * scale))
    end)
  elseif model == "[HTML]" then
    name = "#" .. name
  end
  if FORMAT:match("html") and name:match("^#?%w+$") then
    table.insert(colours, PALETTE[name] and ("var(--fig-%s, #%s)"):format(name, PALETTE[name]) or name)
  elseif FORMAT == "typst" and PALETTE[name] then
    table.insert(colours, PALETTE[name])
  else
    return "{" .. tex .. "}"
  end
  return ("{\\text{%s}{%s}\\text{¦}}"):format(("¤"):rep(#colours), tex)
end

local rewrite

local function text(words, row)
  if not words:find("$", 1, true) then
    words = words:gsub("\\textcolor(%b{})(%b{})", "$\\textcolor%1{\\text%2}$")
  end
  return (words:gsub("%f[\\$]%$(.-)%$", function(tex) return "$" .. rewrite(parse(tex), row) .. "$" end))
end

-- TeX puts a thin space before \left and before a matrix, which authors take back with \!.
-- MathML and Typst put none there, so the bracket would run into the symbol before it.
local function opens_bracket(node)
  return type(node) == "table" and (node.open == "\\left" or node.open:match("matrix}$"))
end

-- The sign in a superscript such as ^* or ^{\dagger}, if it stands alone.
local function lone_sign(node)
  local sign = spell(inside(node)):match("^%s*(.-)%s*$")
  return RAISED_SIGNS[sign] and sign
end

-- One cell of an alignment, or a whole group: as far as a switch such as \bf reaches.
local function cell(tokens, row)
  local tex = ""
  while #tokens > 0 and tokens[1] ~= "&" and (SPELLINGS[tokens[1]] or tokens[1]) ~= "\\\\" do
    local token = table.remove(tokens, 1)
    token = SPELLINGS[token] or token
    if type(token) == "table" then
      tex = tex .. rewrite(token, row)
    elseif TEXT[token] then
      tex = tex .. token .. text(spell(take(tokens)), row)
    elseif token == "\\color" or token == "\\textcolor" then
      local model, name = optional(tokens), spell(inside(take(tokens)))
      local reach = token == "\\color" and cell(tokens, row) or rewrite(inside(take(tokens)), row)
      tex = tex .. coloured(model, name, reach)
    elseif FONTS[token] then
      tex = tex .. "\\math" .. token:sub(2) .. "{" .. cell(tokens, row) .. "}"
    elseif token == "\\over" then
      tex = "\\frac{" .. tex .. "}{" .. cell(tokens, row) .. "}"
    elseif token == "\\tag" then
      row.tag = (starred(tokens) and "%s" or "(%s)"):format(spell(inside(take(tokens))))
    elseif token == "\\label" then
      row.label = spell(inside(take(tokens)))
    elseif token == "\\eqref" or token == "\\ref" then
      local number = numbers[spell(inside(take(tokens)))] or "(???)"
      tex = tex .. "\\text{" .. (token == "\\ref" and number:match("^%((.*)%)$") or number) .. "}"
    elseif token == "\\require" then
      take(tokens)
    elseif token == "\\!" and opens_bracket(peek(tokens)) then
      tex = tex .. " "
    elseif token == "^" and FORMAT:match("html") and lone_sign(peek(tokens)) then
      -- WebKit spaces an operator even in a script.
      tex = tex .. "^{\\mathord{" .. lone_sign(take(tokens)) .. "}}"
    else
      tex = tex .. (IGNORED[token] and " " or token)
    end
  end
  return tex
end

local function row_number(row)
  if row.label and cited[row.label] and not numbers[row.label] then
    count = count + (row.tag and 0 or 1)
    numbers[row.label] = row.tag or "(" .. count .. ")"
  end
  local number = row.tag or numbers[row.label]
  return number and (row.columns == 2 and "&&" or "") .. "\\qquad\\text{" .. number .. "}" or ""
end

-- The group in the TeX that Pandoc reads. A \tag within braces belongs to the row outside them.
function rewrite(group, outer)
  local has_rows = not outer or (group.open or ""):match("^\\begin")
  local tex, row, marks = "", has_rows and { columns = 1 } or outer, {}
  while true do
    tex = tex .. cell(group, row)
    local mark = table.remove(group, 1)
    if has_rows and mark == "&" then
      row.columns = row.columns + 1
    elseif has_rows then
      tex, row = tex .. row_number(row), { columns = 1 }
    end
    if not mark then
      break
    end
    marks[mark], tex = true, tex .. (mark == "&" and "&" or "\\\\")
  end
  if not outer and next(marks) then
    local environment = marks["&"] and "aligned" or "gathered"
    return ("\\begin{%s}%s\\end{%s}"):format(environment, tex, environment)
  end
  return (group.open or "") .. tex .. (group.close or "")
end

local function written(formula, format)
  local document = pandoc.Pandoc({ pandoc.Plain({ formula }) })
  return (pandoc.write(document, format, { html_math_method = "mathml", wrap_text = "none" }):gsub("%s+$", ""))
end

local function convert(formula)
  colours = {}
  local source = formula.text
  formula.text = rewrite(parse(source))
  if #colours == 0 then
    return formula
  elseif FORMAT == "typst" then
    local typst = written(formula, "typst"):gsub('upright%("([¤]+)"%)', function(signs)
      return ('#text(fill: rgb("%s"))[$'):format(colours[utf8.len(signs)])
    end)
    return pandoc.RawInline("typst", (typst:gsub('upright%("¦"%)', "$]")))
  end
  local mathml = written(formula, "html"):gsub("<mtext[^>]*>([¤]+)</mtext>", function(signs)
    return ('<mrow style="color: %s">'):format(colours[utf8.len(signs)])
  end):gsub("<mtext[^>]*>¦</mtext>", "</mrow>")
  local escaped = source:gsub("[<>&]", { ["<"] = "&lt;", [">"] = "&gt;", ["&"] = "&amp;" })
  local whole, found = mathml:gsub("(<annotation.->).*(</annotation>)", function(open, close)
    return open .. escaped .. close
  end)
  return found > 0 and pandoc.RawInline("html", whole) or pandoc.Math(formula.mathtype, source)
end

function Pandoc(document)
  local method = PANDOC_WRITER_OPTIONS.html_math_method
  if FORMAT:match("latex") or (FORMAT:match("html") and (method.method or method) ~= "mathml") then
    return nil -- TeX itself, or MathJax, reads the formulas.
  end
  document = document:walk({ Math = expand })
  if next(cited) then -- A reference may come before its equation.
    document:walk({ Math = function(formula) colours = {}; rewrite(parse(formula.text)) end })
    document:walk({ Span = function(span)
      if count > 0 and span.identifier:match("^eq%-") then
        pandoc.log.warn("\\label and {#" .. span.identifier .. "} are numbered apart, each from 1; use one kind in a page")
      end
    end })
  end
  return document:walk({ Math = convert })
end
