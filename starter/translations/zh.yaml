# The words of the site itself, in Chinese. They are model-translated, so read them through.
skip: 跳到正文
menu: 站点
languages: 语言
feed: RSS 订阅
minutes: 分钟阅读
posts: 文章
all-posts: 全部文章
untitled: 无标题
read: 阅读
tagged: 标签
pages: 分页
newer: 较新
older: 较早
contents: 目录
related: 相关文章
more-posts: 更多文章
archive: 归档
tags: 标签
categories: 分类
comments: 评论
in-reply-to: 回复
about: 关于
pinned: 置顶
updated: 更新于
backlinks: 被引用于
breadcrumbs: 当前位置
copy: 复制
copied: 已复制
not-found: 页面不存在
not-found-text: 这个地址没有内容。
search: 搜索
results: "{count} 篇文章"
one-result: 1 篇文章
no-results: 没有文章包含“{query}”。
more-results: 更多结果
search-failed: 搜索暂不可用。请检查网络连接或刷新页面。
search-needs-script: 搜索需要 JavaScript。归档列出了全部文章。
