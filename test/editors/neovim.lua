-- Run by neovim.test.ts in a copy of the example, with docs/make.jl open. It writes what it saw to $REPORT.
local WAIT = 60000
local script = vim.api.nvim_get_current_buf()

local function wait_for(what, condition)
  assert(vim.wait(WAIT, condition, 20), "gave up waiting for " .. what)
end

local function diagnostics(buffer)
  return vim.tbl_map(function(diagnostic)
    local line = vim.api.nvim_buf_get_lines(buffer, diagnostic.lnum, diagnostic.lnum + 1, true)[1]
    local code = diagnostic.code or diagnostic.user_data.lsp.code
    return { code = code, text = line:sub(diagnostic.col + 1, diagnostic.end_col) }
  end, vim.diagnostic.get(buffer))
end

local function floating_window()
  for _, window in ipairs(vim.api.nvim_list_wins()) do
    if vim.api.nvim_win_get_config(window).relative ~= "" then
      return window
    end
  end
end

local function drive()
  local report = {}
  local command = { vim.env.NODE, vim.env.JLPROJ, "lsp", "--stdio" }
  local client = vim.lsp.start_client({ name = "jlproj", cmd = command, root_dir = vim.fn.getcwd() })
  vim.lsp.buf_attach_client(script, client)

  wait_for("diagnostics", function() return #diagnostics(script) > 0 end)
  report.before = diagnostics(script)

  vim.fn.search("StaticArrays")
  vim.lsp.buf.hover()
  wait_for("the hover", floating_window)
  local hover = vim.api.nvim_win_get_buf(floating_window())
  report.hover = table.concat(vim.api.nvim_buf_get_lines(hover, 0, -1, true), "\n")

  vim.fn.search("Unitful")
  vim.ui.select = function(actions, options, choose)
    report.action = options.format_item(actions[1])
    choose(actions[1], 1)
  end
  vim.lsp.buf.code_action()
  wait_for("the code actions", function() return report.action end)
  -- A user's FileType autocommand does this.
  local project = vim.fn.bufnr("docs/Project.toml")
  vim.lsp.buf_attach_client(project, client)
  vim.cmd("wall")
  wait_for("the diagnostic to clear", function() return #diagnostics(script) == 0 end)
  return report
end

local ok, result = xpcall(drive, debug.traceback)
vim.fn.writefile({ vim.json.encode(ok and result or { failure = result }) }, vim.env.REPORT)
vim.cmd("qall!")
