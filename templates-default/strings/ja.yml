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
