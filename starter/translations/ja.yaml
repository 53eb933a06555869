# The words of the site itself, in Japanese. They are model-translated, so read them through.
skip: 本文へスキップ
menu: サイト
languages: 言語
feed: RSS フィード
minutes: 分で読めます
posts: 記事
all-posts: すべての記事
untitled: 無題
read: 読む
tagged: タグ
pages: ページ
newer: 新しい記事
older: 古い記事
contents: 目次
related: 関連記事
more-posts: ほかの記事
archive: アーカイブ
tags: タグ
categories: カテゴリー
comments: コメント
in-reply-to: 返信先
about: このサイトについて
pinned: 固定
updated: 更新日
backlinks: この記事へのリンク
breadcrumbs: 現在地
copy: コピー
copied: コピーしました
not-found: ページが見つかりません
not-found-text: このアドレスには何もありません。
search: 検索
results: "{count} 件の記事"
one-result: 1 件の記事
no-results: 「{query}」を含む記事はありません。
more-results: さらに表示
search-failed: 検索を利用できません。接続を確認するか、ページを再読み込みしてください。
search-needs-script: 検索には JavaScript が必要です。すべての記事はアーカイブにあります。
