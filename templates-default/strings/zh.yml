home: 首页
posts: 文章
pages: 页面
categories: 分类
languages: 语言
breadcrumbs: 导航路径
comments: 评论
draft: 草稿
older: 上一篇
newer: 下一篇
older_posts: 较早的文章
newer_posts: 较新的文章
more_posts: 更多文章
more_pages: 更多页面
not_found: 找不到页面
nothing_here: 此地址没有任何内容。
callout_note: 备注
callout_tip: 提示
callout_important: 重要
callout_warning: 警告
callout_caution: 注意
search: 搜索
search_none: 没有结果
search_one: 1 条结果
search_many: "{count} 条结果"
search_more: 更多结果
search_failed: 无法加载搜索。请检查网络连接或刷新页面。
search_needs_script: 搜索需要 JavaScript。
archive: 归档
topics: 主题
tags: 标签
contents: 目录
reading_time: "阅读约 {count} 分钟"
related: 相关文章
backlinks: 反向链接
copy: 复制
copied: 已复制
dark_theme: 深色主题
skip: 跳到正文
menu: 菜单
previous: 上一页
next: 下一页
edit_page: 编辑此页
newest_posts: 最新文章
all_pages: 全部页面…
link_to: 链接到
task: 任务
not_shown: "此处未显示：{name}"
revised: 更新于
latest: 最新
versions: 版本
old_version: "这是 {name} 的文档，并非最新版本。"
to_latest: 查看最新版本
