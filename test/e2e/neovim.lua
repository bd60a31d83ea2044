-- Uses each feature as a person would, through Neovim's own client, and writes what it saw to seen.json.
local seen = {}

local function wait(what, is_done)
  assert(vim.wait(90000, is_done, 20), 'Timed out waiting for ' .. what)
end

local function ask(method, given)
  local answers = assert(vim.lsp.buf_request_sync(0, method, given, 90000))
  return select(2, next(answers)).result
end

local function keys(typed)
  vim.api.nvim_feedkeys(vim.api.nvim_replace_termcodes(typed, true, false, true), 'x', false)
end

local function set_last_line(text)
  vim.api.nvim_buf_set_lines(0, -2, -1, true, { text })
  keys('G$')
end

local function go_to(text)
  assert(vim.fn.search('\\V' .. text, 'cw') > 0, text)
end

--- Each diagnostic's code, with the text that Neovim underlines.
local function underlined(count)
  wait(count .. ' diagnostics', function() return #vim.diagnostic.get(0) == count end)
  return vim.tbl_map(function(one)
    return one.code .. ' ' .. vim.fn.getline(one.lnum + 1):sub(one.col + 1, one.end_col)
  end, vim.diagnostic.get(0))
end

--- The items for the end of a line that is being typed.
local function completions(text)
  set_last_line(text .. ' ')
  return ask('textDocument/completion', vim.lsp.util.make_position_params())
end

local function labels(items)
  return vim.tbl_map(function(item) return item.label end, items)
end

local function lenses(pattern)
  local titles
  wait('a lens with ' .. pattern, function()
    vim.lsp.codelens.refresh()
    titles = vim.tbl_map(function(lens) return lens.command.title end, vim.lsp.codelens.get(vim.fn.bufnr()))
    return table.concat(titles, '\n'):find(pattern) ~= nil
  end)
  return titles
end

local function definition(text)
  go_to(text)
  local buffer, before = vim.fn.bufnr(), vim.fn.getcurpos()
  vim.lsp.buf.definition()
  wait('the jump from ' .. text, function() return vim.fn.bufnr() ~= buffer or vim.fn.line('.') ~= before[2] end)
  local place = vim.fn.expand('%:t') .. ': ' .. vim.fn.getline('.'):sub(vim.fn.col('.'))
  vim.api.nvim_set_current_buf(buffer)
  return place
end

local function hover(text)
  go_to(text)
  return ask('textDocument/hover', vim.lsp.util.make_position_params()).contents.value
end

local function use()
  vim.cmd('edit prompts/reply.mdx')
  seen.fileformat = vim.bo.fileformat
  seen.saved = underlined(1)

  set_last_line('😀 {data.qestion} 👍🏽 {data.question.toFixed()}')
  seen.unsaved = underlined(2)
  go_to('qestion')
  vim.ui.select = function(items, _, choose) choose(items[1]) end
  vim.lsp.buf.code_action()
  wait('the quick fix', function() return not vim.fn.getline('$'):find('qestion') end)
  seen.fixed = vim.fn.getline('$')

  seen.fields = labels(completions('😀 {data.'))
  seen.itemFields = labels(completions('<Each items={data.orders} as="order">{order.'))
  seen.methods = labels(completions('{data.question.'))
  seen.props = labels(completions('<Signature '))
  local components = vim.tbl_filter(function(item) return item.label == 'Instructions' end, completions('😀 <Ins'))
  vim.lsp.util.apply_text_edits({ components[1].textEdit }, vim.fn.bufnr(), 'utf-16')
  seen.component = vim.fn.getline('$')
  keys('ggo<Esc>')
  seen.keys = labels(ask('textDocument/completion', vim.lsp.util.make_position_params()))
  keys('dd')

  set_last_line('😀 {data.question} <Signature team="Shop" />')
  seen.hovers = { hover('question}'), hover('Signature team') }
  seen.definitions = { definition('question}'), definition('Signature team'), definition('signature.tsx') }

  vim.lsp.buf.document_symbol()
  wait('the outline', function() return #vim.fn.getqflist() + #vim.fn.getloclist(0) > 0 end)
  seen.outline = vim.tbl_map(function(item) return item.text end, vim.list_extend(vim.fn.getqflist(), vim.fn.getloclist(0)))
  vim.cmd('cclose | lclose')

  seen.lenses = lenses('Render')
  local prompt = vim.fn.win_getid()
  keys('gg')
  vim.lsp.codelens.run()
  wait('the render', function() return vim.bo.buftype == 'nofile' end)
  seen.rendered = table.concat(vim.fn.getline(1, '$'), '\n')
  vim.fn.win_gotoid(prompt)
  seen.counts = lenses('tokens%)')

  seen.others = {}
  local slips = {
    { 'prompts/reply.ptest', 'test_cses: []' },
    { 'promptree.config.json', '{ "promts": [] }' },
    { 'prompts/components/signature.tsx', 'export const Signature = (p) => <from>${p.team}</from>;' },
  }
  for _, slip in ipairs(slips) do
    vim.cmd('hide edit ' .. slip[1])
    vim.api.nvim_buf_set_lines(0, 0, -1, true, { slip[2] })
    table.insert(seen.others, #underlined(1) == 1 and vim.bo.syntax ~= 'markdown' and vim.fn.expand('%:t'))
  end

  vim.lsp.stop_client(vim.lsp.get_active_clients())
  wait('the server to stop', function() return not vim.lsp.get_client_by_id(1) end)
  vim.cmd('hide edit prompts/new.mdx')
  set_last_line('{topic}')
  seen.restarted = underlined(1)
end

local is_done, problem = xpcall(use, debug.traceback)
seen.problem = not is_done and problem or nil
vim.fn.writefile({ vim.fn.json_encode(seen) }, 'seen.json')
vim.cmd('qall!')
