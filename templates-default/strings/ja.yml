home: ホーム
posts: 記事
pages: ページ
categories: カテゴリー
languages: 言語
breadcrumbs: パンくずリスト
comments: コメント
draft: 下書き
older: 前の記事
newer: 次の記事
older_posts: 古い記事
newer_posts: 新しい記事
more_posts: ほかの記事
more_pages: ほかのページ
not_found: ページが見つかりません
nothing_here: このアドレスには何もありません。
callout_note: メモ
callout_tip: ヒント
callout_important: 重要
callout_warning: 警告
callout_caution: 注意
search: 検索
search_none: 見つかりませんでした
search_one: 1 件
search_many: "{count} 件"
search_more: さらに表示
search_failed: 検索を読み込めませんでした。接続を確認するか、ページを再読み込みしてください。
search_needs_script: 検索には JavaScript が必要です。
archive: アーカイブ
topics: トピック
tags: タグ
contents: 目次
reading_time: "約 {count} 分"
related: 関連記事
backlinks: リンク元
copy: コピー
copied: コピーしました
dark_theme: ダークテーマ
skip: 本文へ移動
menu: メニュー
previous: 前へ
next: 次へ
edit_page: このページを編集
newest_posts: 最新の記事
all_pages: すべてのページ…
link_to: リンク先
task: タスク
not_shown: "ここには表示できません：{name}"
revised: 更新日
latest: 最新
versions: バージョン
old_version: "これは {name} のドキュメントで、最新版ではありません。"
to_latest: 最新版を見る
