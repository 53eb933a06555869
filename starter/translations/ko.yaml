# The words of the site itself, in Korean. They are model-translated, so read them through.
skip: 본문으로 건너뛰기
menu: 사이트
languages: 언어
feed: RSS 피드
minutes: 분 분량
posts: 글
all-posts: 모든 글
untitled: 제목 없음
read: 읽기
tagged: 태그
pages: 페이지
newer: 최근 글
older: 이전 글
contents: 목차
related: 관련 글
more-posts: 다른 글
archive: 아카이브
tags: 태그
categories: 카테고리
comments: 댓글
in-reply-to: 답글 대상
about: 소개
pinned: 고정됨
updated: 수정일
backlinks: 이 글을 링크한 글
breadcrumbs: 현재 위치
copy: 복사
copied: 복사됨
not-found: 페이지를 찾을 수 없습니다
not-found-text: 이 주소에는 아무것도 없습니다.
search: 검색
results: 글 {count}개
one-result: 글 1개
no-results: “{query}”에 해당하는 글이 없습니다.
more-results: 결과 더 보기
search-failed: 검색을 사용할 수 없습니다. 연결을 확인하거나 페이지를 새로 고치세요.
search-needs-script: 검색에는 JavaScript가 필요합니다. 모든 글은 아카이브에 있습니다.
