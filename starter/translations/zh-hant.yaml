# The words of the site itself, in Traditional Chinese. They are model-translated, so read them through.
skip: 跳至內文
menu: 網站
languages: 語言
feed: RSS 訂閱
minutes: 分鐘閱讀
posts: 文章
all-posts: 所有文章
untitled: 無標題
read: 閱讀
tagged: 標籤
pages: 分頁
newer: 較新
older: 較舊
contents: 目錄
related: 相關文章
more-posts: 更多文章
archive: 彙整
tags: 標籤
categories: 分類
comments: 留言
in-reply-to: 回覆
about: 關於
pinned: 置頂
updated: 更新於
backlinks: 被引用於
breadcrumbs: 目前位置
copy: 複製
copied: 已複製
not-found: 找不到頁面
not-found-text: 這個網址沒有內容。
search: 搜尋
results: "{count} 篇文章"
one-result: 1 篇文章
no-results: 沒有文章包含「{query}」。
more-results: 更多結果
search-failed: 目前無法搜尋。請檢查網路連線或重新整理頁面。
search-needs-script: 搜尋需要 JavaScript。彙整列出了所有文章。
