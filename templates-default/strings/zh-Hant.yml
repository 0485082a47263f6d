home: 首頁
posts: 文章
pages: 頁面
categories: 分類
languages: 語言
breadcrumbs: 導覽路徑
comments: 留言
draft: 草稿
older: 上一篇
newer: 下一篇
older_posts: 較舊的文章
newer_posts: 較新的文章
more_posts: 更多文章
more_pages: 更多頁面
not_found: 找不到頁面
nothing_here: 此網址沒有任何內容。
callout_note: 備註
callout_tip: 提示
callout_important: 重要
callout_warning: 警告
callout_caution: 注意
search: 搜尋
search_none: 沒有結果
search_one: 1 筆結果
search_many: "{count} 筆結果"
search_more: 更多結果
search_failed: 無法載入搜尋。請檢查網路連線或重新整理頁面。
search_needs_script: 搜尋需要 JavaScript。
archive: 彙整
topics: 主題
tags: 標籤
contents: 目錄
reading_time: "閱讀約 {count} 分鐘"
related: 相關文章
backlinks: 反向連結
copy: 複製
copied: 已複製
dark_theme: 深色主題
skip: 跳至內文
menu: 選單
previous: 上一頁
next: 下一頁
edit_page: 編輯此頁
newest_posts: 最新文章
all_pages: 所有頁面…
link_to: 連結至
task: 工作
not_shown: "此處未顯示：{name}"
revised: 更新於
latest: 最新
versions: 版本
old_version: "這是 {name} 的文件，並非最新版本。"
to_latest: 查看最新版本
